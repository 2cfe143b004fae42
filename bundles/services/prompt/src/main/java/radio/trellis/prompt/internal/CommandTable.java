package radio.trellis.prompt.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.user.Levels;

/** Finds the command that a line names, checks the station's level, and offers help. */
final class CommandTable {
    /** LinBPQ's words, which scripts and mail clients look for. */
    static final String INVALID = "Invalid command - Enter ? for command list";

    private final List<Command> builtIn = new ArrayList<>();
    private final AddedCommands added;
    private final Map<String, Integer> levels;
    private final Texts texts;

    CommandTable(AddedCommands added, Settings settings, Texts texts) {
        this.added = added;
        this.levels = settings.commandLevels();
        this.texts = texts;
        add("BYE", 1, Levels.ANYONE, "B: disconnects", (session, unused) -> session.sayGoodbye());
        add("HELP", 1, Levels.ANYONE, "? [command]: lists the commands, or explains one", this::help);
        add("SYS", 3, Levels.SYSOP, "SYS ?: lists the sysop's commands", this::sys);
    }

    void add(String name, int shortest, int level, String help, BiConsumer<Session, String> action) {
        builtIn.add(new Command(name, shortest, level, help, action));
    }

    void run(Session session, String line) {
        Words words = Words.of(line);
        run(session, find(words.first()), words.rest(), INVALID);
    }

    /** The names in {@code command-levels} that mean no command at present. */
    List<String> unknownLevels() {
        return levels.keySet().stream().filter(name -> find(name).isEmpty()).toList();
    }

    /** The command that a station means by a word, or by {@code SYS} and a word. */
    private Optional<Command> find(String typed) {
        if (typed.startsWith(PromptCommand.SYS)) {
            return find(PromptCommand.SYS, typed.substring(PromptCommand.SYS.length()));
        }
        String word = switch (typed) {
            case "?" -> "HELP";
            case "J" -> "MHEARD";
            case "Q", "QUIT" -> "BYE";
            default -> typed;
        };
        return find("", word);
    }

    private void run(Session session, Optional<Command> command, String arguments, String ifUnknown) {
        if (command.isEmpty()) {
            session.mistake(ifUnknown);
        } else if (session.level() < levelOf(command.get())) {
            session.mistake(
                    "Sorry, " + command.get().name() + " needs level " + levelOf(command.get()) + " - use LOGIN");
        } else {
            try {
                command.get().action().accept(session, arguments);
            } catch (IllegalArgumentException e) {
                session.reply(String.valueOf(e.getMessage()));
            }
        }
    }

    /** A whole name beats an abbreviation, and then the prompt's own commands beat added ones. */
    private Optional<Command> find(String prefix, String word) {
        List<Command> candidates = all(prefix).toList();
        return candidates.stream()
                .filter(command -> command.word().equals(word))
                .findFirst()
                .or(() -> candidates.stream()
                        .filter(command -> command.isAbbreviatedBy(word))
                        .findFirst());
    }

    private Stream<Command> all(String prefix) {
        return Stream.concat(builtIn.stream(), added.commands().stream())
                .filter(command -> command.prefix().equals(prefix));
    }

    private Stream<Command> offered(Session session, String prefix) {
        Map<String, Integer> given = givenLevels();
        return all(prefix)
                .filter(command -> session.level() >= given.getOrDefault(command.name(), command.level()))
                .sorted(Comparator.comparing(Command::name));
    }

    private int levelOf(Command command) {
        return givenLevels().getOrDefault(command.name(), command.level());
    }

    /** The sysop may name a command as a station types it. Of two levels for one command, the higher counts. */
    private Map<String, Integer> givenLevels() {
        Map<String, Integer> given = new HashMap<>();
        levels.forEach(
                (typed, level) -> find(typed).ifPresent(command -> given.merge(command.name(), level, Math::max)));
        return given;
    }

    private void help(Session session, String arguments) {
        if (!arguments.isEmpty()) {
            session.reply(find(Words.of(arguments).first()).map(Command::help).orElse(INVALID));
            return;
        }
        session.reply(texts.forPort("help", session.port())
                .orElseGet(() -> List.of(
                        offered(session, "").map(Command::name).distinct().collect(Collectors.joining(" ")))));
    }

    private void sys(Session session, String arguments) {
        Words words = Words.of(arguments);
        if (words.first().isEmpty() || words.first().equals("?")) {
            session.reply(Stream.concat(
                            Stream.of("Sysop commands"),
                            offered(session, PromptCommand.SYS).map(Command::help))
                    .toList());
        } else {
            run(
                    session,
                    find(PromptCommand.SYS, words.first()),
                    words.rest(),
                    "Invalid command - Enter SYS ? for the list");
        }
    }
}

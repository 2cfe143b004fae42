package radio.trellis.bbs.internal;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Forwarding;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.service.State;
import radio.trellis.api.terminal.LineReader;
import radio.trellis.api.text.TextFiles;
import radio.trellis.bbs.internal.yapp.YappTransfer;

/** One user's dialogue: commands, and the message or the file that one of them began. */
final class Commands {
    private static final Pattern COMMAND = Pattern.compile("([A-Za-z]+[<>@]?|[?%])\\s*(.*)", Pattern.DOTALL);

    /** A command that reads several messages stops after this much. */
    private static final int LONG_ANSWER = 64 * 1024;

    private final Board board;
    private final MailAddress user;
    private final Screen screen;
    private final Lists lists;
    private final Reading reading;
    private final FileCommands files;
    private @Nullable Draft draft;
    private @Nullable YappTransfer transfer;
    private boolean saidBye;

    Commands(Board board, MailAddress user, Screen screen) {
        this.board = board;
        this.user = user;
        this.screen = screen;
        this.lists = new Lists(board.mail(), board.lastListed(), user, screen);
        this.reading = new Reading(board.mail(), user, screen);
        this.files = new FileCommands(board, user, screen);
    }

    /** A program takes the first line that ends in {@code >} for the prompt, so the welcome may have none. */
    void greet() {
        screen.line(Forwarding.SID);
        Texts.read(board.settings().home(), "bbs-welcome.txt").stream()
                .flatMap(String::lines)
                .map(String::stripTrailing)
                .forEach(line -> screen.line(line.endsWith(">") || line.endsWith("]") ? line + "." : line));
        int unread = lists.unread().size();
        String count = unread > Lists.MAX_LINES ? "over " + Lists.MAX_LINES : Integer.toString(unread);
        screen.line("Hello " + user.mailbox() + ". You have " + count + " unread. ? for help");
        prompt();
    }

    void take(LineReader.Line line) {
        try {
            if (draft != null) {
                draft = draft.take(line, board, user, screen) ? null : draft;
            } else if (line.tooLong()) {
                screen.line("That line is too long");
            } else if (!line.text().isBlank()) {
                run(TextFiles.decode(line.bytes()).strip());
            }
        } catch (IllegalArgumentException e) {
            screen.line(String.valueOf(e.getMessage()));
        } catch (UncheckedIOException e) {
            board.scope().reportTrouble("the disk has failed: " + e.getMessage());
            screen.line("*** The BBS cannot use its disk");
        }
        if (isAtPrompt() && !saidBye) {
            prompt();
        }
    }

    boolean isAtPrompt() {
        return draft == null && transfer == null;
    }

    boolean isWriting() {
        return draft != null;
    }

    boolean saidBye() {
        return saidBye;
    }

    Optional<YappTransfer> transfer() {
        return Optional.ofNullable(transfer);
    }

    void endTransfer(String outcome) {
        transfer = null;
        screen.line("");
        screen.line(outcome);
        prompt();
    }

    long heldBytes() {
        return (draft == null ? 0L : draft.heldBytes()) + (transfer == null ? 0 : transfer.heldBytes());
    }

    String doing() {
        return draft != null ? "writing" : transfer != null ? "moving a file" : "at the prompt";
    }

    State save() {
        State state = State.part().put("saidBye", saidBye);
        if (draft != null) {
            state.put("draft", draft.save());
        }
        return transfer == null ? state : state.put("transfer", transfer.save());
    }

    void restore(State saved) {
        saidBye = saved.getBoolean("saidBye");
        draft = saved.has("draft") ? Draft.restore(saved.getPart("draft")) : null;
        transfer = saved.has("transfer") ? files.restore(saved.getPart("transfer")) : null;
    }

    private void prompt() {
        screen.line("de " + board.mail().call().base() + ">");
    }

    private void run(String line) {
        Matcher command = COMMAND.matcher(line);
        String word = command.matches() ? command.group(1).toUpperCase(Locale.ROOT) : "";
        String argument = word.isEmpty() ? "" : command.group(2);
        switch (word) {
            case "?", "H", "HELP" -> screen.text(Texts.HELP);
            case "B", "BYE", "Q", "QUIT" -> {
                screen.line("73");
                saidBye = true;
            }
            case "I", "INFO" ->
                screen.text(Texts.read(board.settings().home(), "bbs-info.txt")
                        .orElse("This is the BBS " + board.mail().hierarchicalAddress()));
            case "%", "WHO" ->
                screen.line(board.visits().stream()
                        .map(visit -> visit.caller().toString())
                        .collect(Collectors.joining(" ")));
            case "R", "READ", "V", "RH" -> read(Reading.numbers(argument), word.equals("V") || word.equals("RH"));
            case "RM", "RN" -> read(oldestFirst(lists.unread()), false);
            case "K", "KILL", "KT" -> Reading.numbers(argument).forEach(reading::kill);
            case "KM" ->
                oldestFirst(lists.inInbox(entry -> !entry.isUnreadBy(user))).forEach(reading::kill);
            case "S", "SEND", "SP", "SB", "ST" -> draft = Draft.begin(word, argument, board.mail(), screen);
            case "SR" ->
                draft = Draft.replyTo(reading.letter(Reading.numbers(argument).get(0)), board.mail(), screen);
            case "W", "YW", "FILES" -> files.list(argument);
            case "D" -> files.show(argument);
            case "YD", "YAPP" -> transfer = files.download(argument);
            case "YA" -> {
                List<Long> numbers = Reading.numbers(argument);
                transfer = files.download(reading.letter(numbers.get(0)), numbers.size() > 1 ? numbers.get(1) : 1);
            }
            case "YU" -> transfer = files.upload();
            case "YZ" -> files.remove(argument);
            default -> {
                if (!lists.run(word.equals("LIST") ? "L" : word, argument)) {
                    screen.line("Unknown command. ? for help");
                }
            }
        }
    }

    private void read(List<Long> numbers, boolean withTrace) {
        for (long number : numbers) {
            if (screen.heldBytes() > LONG_ANSWER) {
                screen.line("That is enough at once. The next is message " + number);
                return;
            }
            board.requireRoomFor(board.mail().find(number).map(Entry::size).orElse(0L));
            reading.read(number, withTrace);
        }
    }

    private static List<Long> oldestFirst(List<Entry> entries) {
        if (entries.isEmpty()) {
            throw new IllegalArgumentException("No messages");
        }
        return entries.stream().map(Entry::number).sorted().toList();
    }
}

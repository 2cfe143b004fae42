package radio.trellis.runtime.shell;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import radio.trellis.runtime.HomeOption;
import radio.trellis.shell.console.Console;
import radio.trellis.shell.console.PlainConsole;
import radio.trellis.shell.wire.ShellClient;
import radio.trellis.shell.wire.Words;

/** {@code trellis shell}. */
@Command(
        name = "shell",
        description = {
            "Run commands on the running node; 'trellis shell help' lists them.",
            "With no COMMAND it gives a prompt, or reads commands from standard input."
        })
public final class ShellCommand implements Callable<Integer> {
    private static final String HOME = "--home";
    private static final Set<String> JOINERS = Set.of("|", ";", "&&");

    @Mixin
    private HomeOption home = new HomeOption();

    @Parameters(paramLabel = "COMMAND", description = "A command and its arguments, or a whole line in quotes.")
    private List<String> words = new ArrayList<>();

    /**
     * Runs {@code trellis shell} without the parser, which is slow to load and would claim the command's options.
     *
     * @return the exit status; nothing if the arguments are for the parser after all, as {@code --help} is
     */
    public static OptionalInt runDirectly(List<String> arguments) {
        List<String> rest = new ArrayList<>();
        Path given = null;
        for (Iterator<String> each = arguments.iterator(); each.hasNext(); ) {
            String word = each.next();
            if (given == null && word.equals(HOME) && each.hasNext()) {
                given = Path.of(each.next());
            } else if (given == null && word.startsWith(HOME + "=")) {
                given = Path.of(word.substring(HOME.length() + 1));
            } else if (rest.isEmpty() && word.startsWith("-")) {
                return OptionalInt.empty();
            } else {
                rest.add(word);
            }
        }
        return OptionalInt.of(run(given == null ? new HomeOption().path() : given, rest));
    }

    @Override
    public Integer call() {
        return run(home.path(), words);
    }

    /** One argument is a whole line. Of several, each stays one word, as the caller's own shell made it. */
    static String line(List<String> words) {
        StringJoiner line = new StringJoiner(" ").add(words.get(0));
        for (String word : words.subList(1, words.size())) {
            line.add(JOINERS.contains(word) || word.equals("--help") ? word : Words.quote(word));
        }
        return line.toString();
    }

    public static int run(Path home, List<String> words) {
        ShellClient client = new ShellClient(home, Path.of(""));
        try {
            if (!words.isEmpty()) {
                return OwnConsole.plain(client).execute(line(words));
            }
            try (Console console = OwnConsole.open(client)) {
                return console.run(new CompletableFuture<Void>(), line -> false);
            }
        } catch (PlainConsole.NoReader e) {
            return ShellClient.INTERRUPTED;
        } catch (IOException e) {
            System.err.println("trellis: " + e.getMessage());
            return 1;
        }
    }
}

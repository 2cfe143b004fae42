package radio.trellis.runtime;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "init",
        sortOptions = false,
        description =
                "Write a first configuration, and test the TNC. Without --call, it asks for a callsign and a TNC.")
public final class InitCommand implements Callable<Integer> {
    private static final String NO_TNC = "none";
    private static final String TNC_QUESTION = """
        Where is your KISS TNC? Give its serial device (/dev/ttyUSB0, COM3), the host:port of a modem program
        (Dire Wolf: 127.0.0.1:8001), or nothing to add it later.
        TNC:\s""";

    @Mixin
    private HomeOption home = new HomeOption();

    @Option(names = "--call", paramLabel = "CALL", description = "The node's callsign.")
    private @Nullable String call;

    @Option(names = "--alias", paramLabel = "NAME", description = "A second name for the node, such as HILL.")
    private String alias = "";

    @Option(
            names = {"--tnc", "--device", "--address"},
            paramLabel = "WHERE",
            description = "A serial device, host:port, or none.")
    private @Nullable String tnc;

    @Option(
            names = "--driver",
            paramLabel = "NAME",
            description = "By default kiss-serial for a device and kiss-tcp for host:port; or agwpe.")
    private String driver = "";

    @Option(names = "--speed", paramLabel = "BIT/S", description = "The speed of the serial line.")
    private String speed = "";

    @Option(names = "--bitrate", paramLabel = "BIT/S", description = "The speed on the air. By default 1200.")
    private String bitrate = "";

    @Option(
            names = "--listen",
            paramLabel = "SECONDS",
            description = "How long to listen for a station. By default 15; 0 leaves the TNC alone.")
    private int listen = 15;

    private final BufferedReader answers =
            new BufferedReader(new InputStreamReader(System.in, Charset.defaultCharset()));

    @Override
    public Integer call() throws LaunchException, IOException {
        Path file = HomeOption.configuration(home.path());
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new LaunchException(
                    "trellis: " + file + " exists, and was left as it is; edit it, or give another --home");
        }
        try (Checker checker = Checker.open(home.path())) {
            checker.holdNativeLibraries();
            FirstConfiguration first = compose(checker);
            Workspace.createPrivate(home.path());
            writePrivate(file, first.text());
            System.out.println("Wrote " + file);
            if (listen > 0 && !first.tnc().isEmpty()) {
                new TncTrial(checker.tryOut(first.text()), first).run(Duration.ofSeconds(listen));
            }
        }
        System.out.println("Start the node with: "
                + Objects.requireNonNullElse(
                        System.getenv("TRELLIS_START_COMMAND"),
                        "trellis run" + (home.isGiven() ? " --home " + home.path() : "")));
        return 0;
    }

    private FirstConfiguration compose(Checker checker) throws LaunchException, IOException {
        Function<String, FirstConfiguration> withCall = typed -> new FirstConfiguration(typed, "", "", "", "", "");
        String ownCall = call != null
                ? call
                : ask(checker, "Callsign of the node: ", withCall)
                        .orElseThrow(() -> new LaunchException("trellis: a callsign is needed; give it with --call"));
        // A script that gives the callsign is not asked anything.
        boolean askForTnc = tnc == null && call == null;
        String where = Objects.requireNonNullElse(tnc, "");
        if (askForTnc) {
            System.out.println(TncTrial.serialPorts());
            where = ask(
                            checker,
                            TNC_QUESTION,
                            typed -> new FirstConfiguration(ownCall, "", place(typed), driver, "", ""))
                    .orElse("");
        }
        return requireValid(checker, new FirstConfiguration(ownCall, alias, place(where), driver, speed, bitrate));
    }

    /** Asks until the answer makes a valid file. Empty at the end of input. */
    private Optional<String> ask(Checker checker, String question, Function<String, FirstConfiguration> file)
            throws LaunchException, IOException {
        List<String> errors = List.of();
        while (true) {
            System.out.print(question);
            System.out.flush();
            String answer = answers.readLine();
            if (answer == null) {
                System.out.println();
                if (errors.isEmpty()) {
                    return Optional.empty();
                }
                throw new LaunchException("trellis: nothing was written");
            }
            errors = checker.errorsIn(file.apply(answer.strip()).text());
            if (errors.isEmpty()) {
                return Optional.of(answer.strip());
            }
            errors.forEach(System.err::println);
        }
    }

    private static String place(String typed) {
        return typed.equalsIgnoreCase(NO_TNC) ? "" : typed;
    }

    private static FirstConfiguration requireValid(Checker checker, FirstConfiguration file)
            throws LaunchException, IOException {
        List<String> errors = checker.errorsIn(file.text());
        if (!errors.isEmpty()) {
            throw new LaunchException(String.join("\n", errors) + "\ntrellis: nothing was written");
        }
        return file;
    }

    /** Passwords will be added to it. */
    public static void writePrivate(Path file, String text) throws IOException {
        if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        } else {
            Files.createFile(file);
        }
        try {
            Files.writeString(
                    file,
                    text.replace("\n", System.lineSeparator()),
                    StandardOpenOption.SYNC,
                    StandardOpenOption.WRITE);
        } catch (IOException e) {
            // On a full disk, half a file would stand in the way of the next try.
            Files.delete(file);
            throw e;
        }
    }
}

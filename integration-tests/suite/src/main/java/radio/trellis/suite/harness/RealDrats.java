package radio.trellis.suite.harness;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;

/** A station of the real D-RATS, with no windows. */
public final class RealDrats {
    private static final String PYTHON = "/usr/bin/python3";
    private static final String SCRIPT = "drats-station.py";

    private final Path home;
    private final Program program;
    private int commands;

    /** Starts it on one of the links in {@code drats-station.py}. */
    public RealDrats(TestBed bed, String call, String... link) {
        this.home = bed.folder("drats");
        Unchecked.run(() -> {
            Files.createDirectory(home.resolve("files"));
            try (InputStream script = Objects.requireNonNull(RealDrats.class.getResourceAsStream("/" + SCRIPT))) {
                Files.copy(script, home.resolve(SCRIPT));
            }
        });
        List<String> command = new ArrayList<>(List.of(PYTHON, SCRIPT, source().toString(), call));
        command.addAll(List.of(link));
        this.program = start(bed, "drats-" + call, home, command).awaitOutput("ready\n");
    }

    /** The folder of D-RATS's source. The test is skipped without it. */
    public static Path source() {
        return Objects.requireNonNull(Path.of(Peers.fetched("TRELLIS_DRATS")).getParent());
    }

    /** Starts D-RATS's own ratflector, with a login for each of some stations, and returns its port. */
    public static int ratflector(TestBed bed, String password, String... calls) {
        Path home = bed.folder("ratflector");
        Path settings = home.resolve(".d-rats-ev");
        int port = Loopback.freePort();
        List<String> command = new ArrayList<>(
                List.of(PYTHON, source().resolve("d-rats_repeater.py").toString(), "--console", "--debug"));
        Unchecked.run(() -> {
            Files.createDirectory(settings);
            Files.writeString(settings.resolve("repeater.config"), """
                    [settings]
                    netport = %d
                    gpsport = %d
                    require_auth = True
                    trust_local = False
                    """.formatted(port, Loopback.freePort()));
            Files.write(
                    settings.resolve("users.txt"),
                    Stream.of(calls).map(call -> call + " " + password).toList());
            if (Files.getAttribute(home, "unix:uid").equals(0)) {
                // It will not run as root.
                command.addAll(0, List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
                Files.setAttribute(home, "unix:uid", 65_534);
                Files.setAttribute(settings, "unix:uid", 65_534);
            }
        });
        start(bed, "ratflector", home, command);
        // A caller that hangs up during the login would keep it busy for ever, so this one stays.
        bed.tcp(port).expect("101 ");
        return port;
    }

    /** The file that it sends, or has received, under a name. */
    public Path file(String name) {
        return home.resolve("files").resolve(name);
    }

    /** Gives it one of the commands in {@code drats-station.py}. */
    public RealDrats run(String... words) {
        Unchecked.run(() -> {
            OutputStream input = program.process().getOutputStream();
            input.write(Bytes.utf8(String.join("\t", words) + "\n").toArray());
            input.flush();
        });
        return await("done " + ++commands + "\n");
    }

    /** Waits until it has reported an event. */
    public RealDrats await(String text) {
        program.awaitOutput(text);
        return this;
    }

    private static Program start(TestBed bed, String name, Path home, List<String> command) {
        ProcessBuilder builder = new ProcessBuilder(command).directory(home.toFile());
        builder.environment().keySet().retainAll(Set.of("PATH"));
        builder.environment().putAll(Map.of("HOME", home.toString(), "LANG", "C.UTF-8"));
        return bed.start(name, builder);
    }
}

package radio.trellis.suite.harness;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import radio.trellis.shell.wire.ShellClient;

/** The assembled node, as {@code trellis run} on a home of its own. It can be stopped and started again. */
public final class NodeProcess implements Equipment {
    private final TestBed bed;
    private final Path home;
    private final Map<String, String> environment = new HashMap<>();
    private @Nullable Program program;

    NodeProcess(TestBed bed, Path home, String configuration) {
        this.bed = bed;
        this.home = home;
        configure(configuration);
    }

    public Path home() {
        return home;
    }

    /** Writes {@code trellis.conf}. Each {@code {free-port}} becomes a different port. */
    public NodeProcess configure(String configuration) {
        Unchecked.run(() -> Files.writeString(home.resolve("trellis.conf"), EverySection.withFreePorts(configuration)));
        return this;
    }

    /** Writes {@code trellis.conf}, and returns the answer to {@code node:reload}. */
    public String reload(String configuration) {
        return configure(configuration).shell("node:reload");
    }

    /** Sets a variable for every later start. */
    public NodeProcess environment(String name, String value) {
        environment.put(name, value);
        return this;
    }

    public NodeProcess start() {
        return launch().awaitReady();
    }

    /** Starts the process and does not wait, so that several nodes can start at once. */
    public NodeProcess launch() {
        ProcessBuilder command = Product.command("run", "--home", home.toString());
        command.environment().putAll(environment);
        program = bed.start("trellis", command);
        return this;
    }

    public NodeProcess awaitReady() {
        program().awaitOutput(Pattern.compile("\\bready\\b"));
        return this;
    }

    /** The latest process, with its standard output and errors. */
    public Program program() {
        return Objects.requireNonNull(program, "the node has not been started");
    }

    /** Sends SIGTERM, and returns the exit status. */
    public int stop() {
        return program().terminate().awaitExit();
    }

    /** Runs a Gogo command, and returns what it printed. It must succeed. */
    public String shell(String command) {
        return shell(command, true);
    }

    /** The same for a command that must fail. */
    public String shellFailure(String command) {
        return shell(command, false);
    }

    /** Repeats a command until its answer has some text in it, and returns that answer. */
    public String awaitShell(String command, String text) {
        return awaitShell(command, Pattern.compile(Pattern.quote(text)));
    }

    public String awaitShell(String command, Pattern pattern) {
        return Wait.until(command + " to show " + pattern, () -> shell(command), pattern.asPredicate());
    }

    /** A port's row of {@code node:ports}, by column heading. Empty if there is no such port. */
    public Map<String, String> port(String name) {
        List<String> lines = shell("node:ports").lines().toList();
        String[] headings = lines.get(0).strip().split("\\s+", -1);
        for (String line : lines) {
            String[] cells = line.strip().split("\\s+", headings.length);
            if (cells.length == headings.length && cells[1].equals(name)) {
                return IntStream.range(0, cells.length)
                        .boxed()
                        .collect(Collectors.toMap(i -> headings[i], i -> cells[i]));
            }
        }
        return Map.of();
    }

    /** Waits until a port is {@code up} or {@code down}, and returns that with its reason. */
    public String awaitPort(String name, String state) {
        return Wait.until(
                "port " + name + " to be " + state,
                () -> port(name).getOrDefault("State", ""),
                shown -> shown.startsWith(state));
    }

    /** All of {@code log/trellis.log}. */
    public String log() {
        return logOf(home);
    }

    /** Waits until the log has some text in it, and returns the first such line. */
    public String awaitLog(String text) {
        return Wait.until(
                        "'" + text + "' in the log",
                        () -> log().lines().filter(line -> line.contains(text)).findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    @Override
    public String report() {
        return Program.tail("the log of " + home, log());
    }

    /** Kills it, as a power cut would. */
    @Override
    public void close() {
        if (program != null) {
            program.close();
        }
    }

    static String logOf(Path home) {
        Path file = home.resolve("log/trellis.log");
        return Files.exists(file)
                ? new String(Unchecked.get(() -> Files.readAllBytes(file)), StandardCharsets.UTF_8)
                : "";
    }

    /** Through the socket that {@code trellis shell} uses, without a JVM for each command. */
    private String shell(String command, boolean mustSucceed) {
        ShellClient.Result result = Unchecked.get(() -> new ShellClient(home, home).run(command));
        String printed = result.output() + result.error();
        if ((result.status() == 0) != mustSucceed) {
            throw new AssertionError("'" + command + (mustSucceed ? "' failed: " : "' succeeded: ") + printed);
        }
        return printed;
    }
}

package radio.trellis.suite.harness;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A child process, whose output and errors go to one file. */
public final class Program implements Equipment {
    private static final int REPORTED_LINES = 80;

    private final String name;
    private final Process process;
    private final Path output;

    Program(String name, ProcessBuilder builder, Path output) {
        this.name = name;
        this.output = output;
        this.process = Loopback.spawn(builder.redirectErrorStream(true).redirectOutput(output.toFile()));
    }

    /** The end of a log, under a heading. */
    static String tail(String heading, String log) {
        List<String> lines = log.lines().toList();
        return "--- " + heading + "\n"
                + String.join("\n", lines.subList(Math.max(0, lines.size() - REPORTED_LINES), lines.size())) + "\n";
    }

    public Process process() {
        return process;
    }

    /** All that it has printed so far. */
    public String output() {
        return Unchecked.get(() -> new String(Files.readAllBytes(output), StandardCharsets.UTF_8));
    }

    /** Waits until it has printed some text, and fails at once if it ends first. */
    public Program awaitOutput(String text) {
        awaitOutput(Pattern.compile(Pattern.quote(text)));
        return this;
    }

    /** The same for a pattern. Returns the text that matched. */
    public String awaitOutput(Pattern pattern) {
        Wait.until(
                name + " to print " + pattern,
                () -> !process.isAlive() || pattern.matcher(output()).find());
        Matcher found = pattern.matcher(output());
        if (!found.find()) {
            throw new AssertionError(name + " ended with status " + process.exitValue() + ": " + output());
        }
        return found.group();
    }

    /** Waits for it to end, and returns its exit status. */
    public int awaitExit() {
        return awaitExit(Wait.PATIENCE);
    }

    public int awaitExit(Duration patience) {
        if (!Unchecked.get(() -> process.waitFor(patience.toMillis(), TimeUnit.MILLISECONDS))) {
            throw new AssertionError(name + " did not end");
        }
        return process.exitValue();
    }

    /** Sends SIGTERM, and does not wait. */
    public Program terminate() {
        process.destroy();
        return this;
    }

    @Override
    public String report() {
        return tail(name + (process.isAlive() ? "" : ", ended with status " + process.exitValue()), output());
    }

    /** Kills it and its children, as a power cut would. */
    @Override
    public void close() {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
        awaitExit();
    }
}

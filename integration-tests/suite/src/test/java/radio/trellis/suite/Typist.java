package radio.trellis.suite;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.suite.harness.Peers;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;

/** The test's hands on a program's standard input, through a pipe or a terminal. */
record Typist(Program program) {
    /** Runs {@code trellis} on a pseudo-terminal that is its controlling one, so that Ctrl-C is a signal. */
    static Typist onTerminal(TestBed bed, String subcommand, Path home) {
        ProcessBuilder socat = new ProcessBuilder(
                Peers.debian("socat"),
                "-t",
                "60",
                "-",
                "system:stty rows 40 cols 120; exec $TRELLIS " + subcommand + ",pty,setsid,ctty,stderr");
        socat.environment()
                .putAll(Map.of(
                        "TERM",
                        "xterm",
                        "TRELLIS",
                        Product.command().command().get(0),
                        "TRELLIS_HOME",
                        home.toString()));
        return new Typist(bed.start("terminal", socat));
    }

    Typist type(String keys) throws IOException {
        return type(keys.getBytes(StandardCharsets.UTF_8));
    }

    Typist type(byte[] keys) throws IOException {
        program.process().getOutputStream().write(keys);
        program.process().getOutputStream().flush();
        return this;
    }

    /** Waits until the output has these texts in this order. */
    Typist sees(String... texts) {
        program.awaitOutput(Pattern.compile(
                Stream.of(texts).map(Pattern::quote).collect(Collectors.joining(".*?")), Pattern.DOTALL));
        return this;
    }

    /** Ends the input, and returns the exit status. */
    int finish() throws IOException {
        program.process().getOutputStream().close();
        return program.awaitExit();
    }
}

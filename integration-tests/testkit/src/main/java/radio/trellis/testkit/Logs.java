package radio.trellis.testkit;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Shows a test what is logged. It needs slf4j-simple, which writes to standard error. */
public final class Logs {
    private Logs() {}

    /** The lines that any thread logs while an action runs. */
    public static List<String> during(Runnable action) {
        PrintStream usual = System.err;
        ByteArrayOutputStream logged = new ByteArrayOutputStream();
        System.setErr(new PrintStream(logged, true, StandardCharsets.UTF_8));
        try {
            action.run();
        } finally {
            System.setErr(usual);
        }
        return logged.toString(StandardCharsets.UTF_8).lines().toList();
    }
}

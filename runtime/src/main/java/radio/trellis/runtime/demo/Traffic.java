package radio.trellis.runtime.demo;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Future;
import radio.trellis.shell.console.Console;
import radio.trellis.shell.wire.ClientIo;
import radio.trellis.shell.wire.ShellClient;

/** Shows a node's monitor on the console, and answers {@code traffic on} and {@code traffic off}. */
final class Traffic implements ClientIo {
    private static final String SIGNS_OF_LIFE =
            "node:heard | grep Q2CAR; netrom:nodes | grep LAKE; netrom:nodes | grep VALE";
    private static final Duration BETWEEN_TRIES = Duration.ofMillis(100);
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Console console;
    private volatile boolean shown = true;

    Traffic(Console console) {
        this.console = console;
    }

    /** Runs for good. The monitor ends when its plugin is updated, and is then started again. */
    void watch(ShellClient shell) throws IOException, InterruptedException {
        while (true) {
            shell.execute("node:monitor", this);
            Background.pause(BETWEEN_TRIES);
        }
    }

    /** Waits until the node's ports are up and its monitor is listening, so that the first frames are seen. */
    static void awaitWatching(ShellClient shell) throws IOException, InterruptedException {
        while (shell.run("node:status | grep 'watchers [1-9]'").status() != 0
                || shell.run("node:ports | grep down:").status() == 0) {
            Background.pause(BETWEEN_TRIES);
        }
    }

    /** Waits until the node has heard APRS and knows its neighbours, so that a script finds a living network. */
    static void awaitLife(ShellClient shell, Future<?> stop) throws IOException, InterruptedException {
        long start = System.nanoTime();
        while (shell.run(SIGNS_OF_LIFE).status() != 0
                && !stop.isDone()
                && System.nanoTime() - start < PATIENCE.toNanos()) {
            Background.pause(BETWEEN_TRIES);
        }
    }

    /** True if the line was for us. */
    boolean obey(String line) {
        List<String> words = List.of(line.toLowerCase(Locale.ROOT).split("\\s+", -1));
        if (!words.get(0).equals("traffic")) {
            return false;
        }
        shown = words.contains("on") || (!shown && !words.contains("off"));
        console.announce(shown ? "Traffic is shown." : "Traffic is hidden.");
        return true;
    }

    @Override
    public void output(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.UTF_8);
        if (shown) {
            console.murmur(text.stripTrailing());
        }
    }

    @Override
    public void error(byte[] bytes) {}
}

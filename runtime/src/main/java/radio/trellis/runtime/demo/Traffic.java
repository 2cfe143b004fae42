package radio.trellis.runtime.demo;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import radio.trellis.runtime.LaunchException;
import radio.trellis.runtime.shell.Console;
import radio.trellis.shell.wire.ClientIo;
import radio.trellis.shell.wire.ShellClient;

/** Shows a node's monitor on the console, and answers {@code traffic on} and {@code traffic off}. */
final class Traffic implements ClientIo {
    private static final Duration BETWEEN_TRIES = Duration.ofMillis(100);
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** A digipeated frame, and each neighbour's NET/ROM broadcast. */
    private static final List<String> SIGNS_OF_LIFE = List.of("N0NOD-1*", "N0LAK>NODES", "N0VAL>NODES");

    private final Console console;
    private final Set<String> awaited = new HashSet<>(SIGNS_OF_LIFE);
    private final CountDownLatch life = new CountDownLatch(1);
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

    /** Waits for all the signs of life, so that a script finds a network with some life in it. */
    void awaitLife() throws LaunchException, InterruptedException {
        if (!life.await(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
            throw new LaunchException("trellis: the demo's network has stayed silent");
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
        if (awaited.removeIf(text::contains) && awaited.isEmpty()) {
            life.countDown();
        }
    }

    @Override
    public void error(byte[] bytes) {}
}

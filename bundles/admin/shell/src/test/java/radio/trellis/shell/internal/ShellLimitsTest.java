package radio.trellis.shell.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.shell.wire.ShellClient;
import radio.trellis.testkit.Limit;

class ShellLimitsTest {
    private final ShellServerTest.Probe probe = new ShellServerTest.Probe();
    private TestShell shell;

    @BeforeEach
    void start(@TempDir Path home) throws IOException {
        shell = new TestShell(home);
        shell.add("test", probe, "hold");
    }

    @AfterEach
    void stop() throws Exception {
        shell.close();
    }

    @Test
    @Limit("shell: Commands running at once")
    void theCommandAfterTheLimitIsRefused() throws Exception {
        ExecutorService clients = Executors.newCachedThreadPool();
        List<CompletableFuture<ShellClient.Result>> held = new ArrayList<>();
        for (int i = 0; i < 32; i++) {
            held.add(CompletableFuture.supplyAsync(this::hold, clients));
            probe.started.acquire();
        }

        IOException refusal =
                assertThrows(IOException.class, () -> shell.client().run("echo late"));

        assertEquals("the node is at its limit of 32 running commands", refusal.getMessage());
        probe.released.release(32);
        held.forEach(result -> assertEquals("released\n", result.join().output()));
        clients.shutdown();
    }

    @Test
    @Limit("shell: A command line")
    void aLineThatIsTooLongIsRefused() throws IOException {
        String text = "x".repeat(65_535 - "echo ".length());

        assertEquals(text + "\n", shell.client().run("echo " + text).output());
        assertEquals(
                "a line has at most 65535 bytes",
                assertThrows(IOException.class, () -> shell.client().run("echo x" + text))
                        .getMessage());
    }

    @Test
    @Limit("shell: Clients whose variables are kept")
    void theOldestClientLosesItsVariables() throws IOException {
        List<ShellClient> clients = new ArrayList<>();
        for (int i = 0; i <= 16; i++) {
            clients.add(shell.client());
            clients.get(i).run("mine = kept");
        }

        assertEquals("$mine\n", clients.get(0).run("echo $mine").output());
        assertEquals("kept\n", clients.get(1).run("echo $mine").output());
    }

    @Test
    @Limit("shell: Lines of `node:log`")
    void tooMuchOfTheLogIsRefused() throws IOException {
        assertEquals(
                "LINES is a number from 1 to 5000, not '5001'\n",
                shell.client().run("node:log 5001").error());
    }

    private ShellClient.Result hold() {
        try {
            return shell.client().run("hold");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

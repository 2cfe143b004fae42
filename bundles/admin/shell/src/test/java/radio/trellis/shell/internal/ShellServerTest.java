package radio.trellis.shell.internal;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.apache.felix.service.command.CommandSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.shell.wire.ShellClient;
import radio.trellis.shell.wire.ShellClient.Result;
import radio.trellis.shell.wire.ShellSocket;
import radio.trellis.shell.wire.Wire;

class ShellServerTest {
    public static final class Probe {
        final Semaphore started = new Semaphore(0);
        final Semaphore interrupted = new Semaphore(0);
        final Semaphore released = new Semaphore(0);

        public String where(CommandSession session, String file) {
            return session.currentDir().resolve(file).toString();
        }

        public String hold() throws InterruptedException {
            started.release();
            try {
                released.acquire();
                return "released";
            } catch (InterruptedException e) {
                interrupted.release();
                throw e;
            }
        }

        public void crash() {
            throw new ArithmeticException("oops");
        }

        public void update(String plugin) {}
    }

    private final Probe probe = new Probe();
    private TestShell shell;
    private ShellClient client;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        shell = new TestShell(Files.createDirectories(folder.resolve("a long name ".repeat(12))));
        shell.add("test", probe, "where", "hold", "crash", "update");
        client = shell.client();
    }

    @AfterEach
    void stop() throws Exception {
        shell.close();
    }

    @Test
    void onlyTheOwnerCanReachTheSocket() throws IOException {
        assertEquals("rwx------", PosixFilePermissions.toString(Files.getPosixFilePermissions(client.folder())));
        assertEquals(
                "rw-------",
                PosixFilePermissions.toString(
                        Files.getPosixFilePermissions(client.folder().resolve("socket"))));
    }

    @Test
    void aSecondServerLeavesALiveSocketAlone() throws IOException {
        assertThrows(IOException.class, shell::listen);
        assertEquals(new Result(0, "a\nb\n", ""), client.run("echo a; echo b"));
    }

    @Test
    void aFolderThatTheNodeCannotNameIsRefusedInWords() throws IOException {
        try (Wire wire = new Wire(new ShellSocket(shell.home).connect())) {
            wire.send(Wire.DIRECTORY, "/a\0b");

            assertEquals(Wire.HELLO, wire.receive().kind());
            assertTrue(wire.receive().text().startsWith("the node cannot use the name of this folder"));
            assertEquals("1", wire.receive().text());
        }
    }

    @Test
    void aFailureIsOnePlainLine() throws IOException {
        String noPort = "there is no port 'uhf'; the ports are vhf\n";
        assertEquals(new Result(1, "", noPort), client.run("node:heard uhf; echo not reached"));
        assertEquals(new Result(1, "", noPort), client.run("node:heard uhf | head"));
        assertEquals(new Result(1, "", "unknown command 'nope'; 'help' lists them\n"), client.run("nope"));
        assertEquals(new Result(1, "", "usage: node:connect [OPTIONS] ADDRESS\n"), client.run("connect"));
        assertEquals(
                "the command failed with java.lang.ArithmeticException: oops; node:log has the details\n",
                client.run("crash").error());
    }

    @Test
    void aNameInTwoScopesIsNotGuessed() throws IOException {
        shell.add("other", probe, "crash");
        assertEquals(
                "'crash' could be other:crash or test:crash\n",
                client.run("crash").error());
    }

    @Test
    void tablesGoThroughGrep() throws IOException {
        assertEquals(1, client.run("node:ports | grep -i VHF").output().lines().count());
        assertEquals(new Result(1, "", ""), client.run("node:ports | grep uhf"));
        assertEquals("b\n", client.run("grep -v a", "a", "b").output());
    }

    @Test
    void whatACommandReturnsCanBeRedirected() throws IOException {
        assertEquals(new Result(0, "", ""), client.run("node:ports > out.txt; echo end >> out.txt"));
        assertEquals(client.run("node:ports").output() + "end\n", Files.readString(shell.home.resolve("out.txt")));
    }

    @Test
    void helpComesFromTheDescriptors() throws IOException {
        assertTrue(client.run("help").output().matches("(?s).*\nnode:send +Send one UI frame\n.*"));
        assertTrue(client.run("node:send --help")
                .output()
                .matches("(?s)node:send \\[OPTIONS] PORT DESTINATION \\[TEXT...]\n.*--via VIA +digipeaters.*"));
    }

    @Test
    void variablesAndTheDirectoryBelongToTheClient() throws IOException {
        client.run("x = 007");
        assertEquals("007\n", client.run("echo $x").output());
        assertEquals("$x\n", shell.client().run("echo $x").output());
        assertEquals(
                shell.home.resolve("x.jar") + "\n", client.run("where x.jar").output());
    }

    @Test
    void anInterruptEndsOnlyTheCommand() throws Exception {
        CompletableFuture<Result> held = inBackground("hold");
        probe.started.acquire();
        client.interrupt();

        assertEquals(ShellClient.INTERRUPTED, held.get().status());
        probe.interrupted.acquire();
        assertEquals("on\n", client.run("echo on").output());
        await().until(() -> !shell.server.isBusy());
    }

    @Test
    void aCommandOutlivesItsServerAndTheNextFindsTheSuccessor() throws Exception {
        CompletableFuture<Result> held = inBackground("hold");
        probe.started.acquire();
        shell.server.stopListening();
        probe.released.release();
        assertEquals(new Result(0, "released\n", ""), held.get());

        CompletableFuture<Result> next = inBackground("echo again");
        shell.listen();
        assertEquals("again\n", next.get().output());
    }

    @Test
    void aStoppedNodeIsReported() throws Exception {
        shell.server.stopListening();
        shell.server.retire(Duration.ZERO);
        assertTrue(assertThrows(IOException.class, () -> client.run("echo"))
                .getMessage()
                .startsWith("no node is running on "));
    }

    @Test
    void theSocketOfAKilledNodeIsReportedAndThenReplaced() throws Exception {
        shell.server.stopListening();
        new ShellSocket(shell.home).listen().close();
        assertTrue(assertThrows(IOException.class, () -> client.run("echo"))
                .getMessage()
                .startsWith("no node is running on "));

        shell.listen();
        assertEquals(0, client.run("?").status());
    }

    @Test
    void tabOffersWhatTheParameterTakes() throws IOException {
        Files.createFile(shell.home.resolve("x.jar"));
        shell.completers.add((command, arguments) -> {
            throw new IllegalStateException("a faulty plugin");
        });
        shell.completers.add((command, arguments) ->
                command.equals("node:send") && arguments.size() == 1 ? List.of("CQ") : List.of());

        assertEquals(List.of("node:send", "node:status"), client.complete("node:s"));
        assertEquals(List.of("grep"), client.complete("node:ports | gr"));
        assertEquals(List.of("vhf"), client.complete("node:send --pid F0 "));
        assertEquals(List.of("--via"), client.complete("send --v"));
        assertEquals(List.of("CQ"), client.complete("send vhf "));
        assertEquals(List.of("kiss"), client.complete("update K"));
        assertEquals(List.of("x.jar"), client.complete("where x"));
    }

    private CompletableFuture<Result> inBackground(String line) {
        return CompletableFuture.supplyAsync(() -> {
            try {
                return client.run(line);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }
}

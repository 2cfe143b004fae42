package radio.trellis.application.internal;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.terminal.Dialect;
import radio.trellis.core.internal.Kernel;
import radio.trellis.core.internal.host.Machine;
import radio.trellis.core.internal.loop.EventLoop;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.Logs;

/** Real programs behind an application. */
@Timeout(120)
class ProgramLimitsTest {
    private EventLoop loop;
    private Kernel kernel;
    private Running<Callers> callers;

    private record Callers(Scope scope) implements Service {}

    @BeforeEach
    void start() throws IOException {
        loop = new EventLoop();
        kernel = new Kernel(loop, scope -> new Machine(loop, scope));
        callers = kernel.nodeFor("test").startEngine("callers", Callers::new);
    }

    @AfterEach
    void stop() {
        kernel.close();
        loop.close();
    }

    @Test
    @Limit("core: Programs running at once")
    void oneProgramTooManyIsRefusedUntilAnotherEnds() {
        attach("cat");
        for (int i = 0; i < 32; i++) {
            assertEquals("Q2USR\r", call().join());
        }

        assertEquals("Sorry, GAME is not available\r", call().join());
        assertEquals(
                List.of("cannot reach cat: the node is at its limit of 32 programs"),
                kernel.services().stream()
                        .flatMap(service -> service.trouble().stream())
                        .toList());

        kernel.disconnect(kernel.connections().get(0).id());
        await().atMost(Duration.ofMinutes(1)).until(() -> call().join().equals("Q2USR\r"));
    }

    @Test
    @Limit("core: A program's standard error in the log")
    void aChattyProgramNeitherFillsTheLogNorStalls() {
        attach("sh", "-c", "yes oops | head -n 50000 >&2; echo done");

        List<String> log = Logs.during(() -> assertEquals("done\r", call().join()));

        assertEquals(40, log.stream().filter(line -> line.endsWith("sh: oops")).count());
    }

    private void attach(String... command) {
        Settings settings =
                new Settings("GAME", Optional.empty(), Optional.empty(), List.of(command), Dialect.LF, true, 100);
        kernel.nodeFor("application").startApplication("game", scope -> new Attachment(scope, settings));
    }

    /** Gives the first message that the caller gets. */
    private CompletableFuture<String> call() {
        CompletableFuture<String> first = new CompletableFuture<>();
        callers.run(service -> service.scope()
                .switchboard()
                .dial(
                        Address.parse("local:GAME?from=Q2USR"),
                        message -> first.complete(message.bytes().toLatin1())));
        return first;
    }
}

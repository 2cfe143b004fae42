package radio.trellis.application.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Running;
import radio.trellis.api.terminal.Dialect;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class AttachmentTest {
    private static final Address SERVICE = Address.parse("tcp:127.0.0.1:7300");

    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");
    private final Answerer service = world.node("N0LAN").listen(SERVICE.toString());
    private Settings settings = Settings.defaults("DXC", Callsign.parse("N0NOD-5"), SERVICE);
    private Running<Attachment> running = start();

    @Test
    void saysWhoCalledAndTranslatesLineEnds() {
        Terminal caller = node.dial("call:N0NOD-5?from=Q2USR-3");
        caller.send("sh/dx\r");
        Terminal cluster = service.accept();
        assertEquals("Q2USR-3\r\nsh/dx\r\n", cluster.expect("dx\r\n"));
        cluster.send("one\r");
        world.settle();
        upgrade();
        cluster.send("\ntwo\n");
        cluster.close();
        caller.awaitClose();
        assertEquals("one\rtwo\r", caller.drain().toLatin1());
        assertEquals(0, node.counter("application dxc", "callers"));
    }

    @Test
    void rawCarriesEveryByteThroughUpgradesWithBackPressure() {
        settings = new Settings("DXC", Optional.empty(), Optional.of(SERVICE), List.of(), Dialect.RAW, false, 1);
        upgrade();
        byte[] noise = new byte[600_000];
        world.newRandom().nextBytes(noise);
        Terminal caller = node.dial("local:dxc");
        caller.send(Bytes.copyOf(noise));
        Terminal far = service.accept();
        for (Terminal slow : List.of(far, caller)) {
            slow.connection().pause();
            (slow.equals(far) ? caller : far).send(Bytes.copyOf(noise));
            world.settle();
            upgrade();
            world.settle();
            slow.connection().resume();
        }
        assertEquals(Bytes.copyOf(noise), caller.read(noise.length));
        caller.close();
        far.awaitClose();
        assertEquals(Bytes.copyOf(noise).concat(Bytes.copyOf(noise)), far.received());
    }

    @Test
    void aDeadServiceIsReportedToTheSysopAndNotDescribedOnTheAir() {
        service.close();
        Terminal caller = node.dial("call:N0NOD-5");
        caller.awaitClose();
        assertEquals("Sorry, DXC is not available\r", caller.received().toLatin1());
        assertEquals(List.of("cannot reach 127.0.0.1:7300: connection refused"), troubles());
        world.node("N0TWO").listen(SERVICE.toString());
        node.dial("call:N0NOD-5");
        world.settle();
        assertEquals(List.of(), troubles());
    }

    @Test
    void turnsCallersAwayPastItsLimit() {
        List<Terminal> callers = Stream.generate(() -> node.dial("call:N0NOD-5"))
                .limit(Settings.MAX_CALLERS + 1)
                .toList();
        assertEquals("Sorry, DXC is busy\r", callers.get(Settings.MAX_CALLERS).expect("\r"));
        callers.get(0).close();
        world.settle();
        assertEquals(Settings.MAX_CALLERS - 1, node.counter("application dxc", "callers"));
    }

    @Test
    void aCommandIsSplitIntoWordsWithNothingExpanded() {
        assertEquals(
                List.of("/opt/my game/run", "-n", "a \"b\"", "", "$HOME;x"),
                Settings.words("\"/opt/my game/run\"  -n 'a \"b\"' '' $HOME;x "));
        assertThrows(IllegalArgumentException.class, () -> Settings.words("run 'open"));
    }

    private List<String> troubles() {
        return node.supervisor().services().stream()
                .flatMap(status -> status.trouble().stream())
                .toList();
    }

    private void upgrade() {
        running.close();
        running = start();
    }

    private Running<Attachment> start() {
        return node.startApplication("application dxc", scope -> new Attachment(scope, settings));
    }
}

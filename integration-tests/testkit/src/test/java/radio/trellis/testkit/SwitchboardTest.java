package radio.trellis.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AddressInUseException;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;

class SwitchboardTest {
    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("Q1NOD");

    @Test
    void reclaimingAConnectionThatIsHeldAlreadyDelaysNothing() {
        Answerer answerer = node.listen("call:Q1NOD-5");
        Terminal caller = node.dial("call:Q1NOD-5").awaitOpen();
        Terminal called = answerer.accept();

        caller.connection().send(Message.stream(Bytes.latin1("hello")));
        node.scope().switchboard().reclaim(called.connection().id()).orElseThrow();
        world.settle();

        assertEquals("hello", called.received().toLatin1());
    }

    @Test
    void dataSentBeforeACloseStillArrives() {
        Answerer answerer = node.listen("call:Q1NOD-5");
        Terminal caller = node.dial("call:q1nod-5?from=Q2USR");
        caller.send("goodbye");
        caller.close();

        Terminal called = answerer.accept();
        assertEquals(CloseReason.NORMAL, called.awaitClose());
        assertEquals("goodbye", called.received().toLatin1());
        assertEquals("call:Q2USR", called.connection().peer().toString());
        caller.awaitClose();
        assertEquals(List.of(), node.supervisor().connections());
    }

    @Test
    void theSysopEndsAConnectionAtBothEnds() {
        Answerer answerer = node.listen("call:Q1NOD-5");
        Terminal caller = node.dial("call:Q1NOD-5").awaitOpen();
        long id = caller.connection().id();

        assertEquals(true, node.supervisor().disconnect(id));
        assertEquals("disconnected by the sysop", caller.awaitClose().detail());
        answerer.accept().awaitClose();
        assertEquals(false, node.supervisor().disconnect(id));
    }

    @Test
    void aFailedDialSaysWhy() {
        assertEquals(
                "no network 'rose' is running; there are serial, tcp",
                node.dial("rose:Q2FAR").awaitClose().detail());
        assertEquals(
                "nothing on this node answers at local:DXC",
                node.dial("local:DXC").awaitClose().detail());
        node.scope().switchboard().provide("picky", circuit -> {
            throw new IllegalArgumentException("no such port");
        });
        assertEquals(
                CloseReason.unreachable("no such port"), node.dial("picky:x").awaitClose());
    }

    @Test
    void theMostExactListenerWins() {
        Answerer anywhere = node.listen("call:Q1NOD");
        Answerer onPort = node.listen("ax25:vhf/Q1NOD");
        Answerer forPid = node.listen("ax25:Q1NOD?pid=CF");

        for (Map.Entry<String, Answerer> expected : Map.of(
                        "ax25:vhf/Q1NOD", onPort, "ax25:uhf/Q1NOD", anywhere, "ax25:vhf/Q1NOD?pid=CF", forPid)
                .entrySet()) {
            node.scope().switchboard().offer(Address.parse(expected.getKey()), Address.parse("ax25:vhf/Q2USR"));
            assertEquals(
                    expected.getKey(),
                    expected.getValue().accept().connection().local().toString());
        }
        assertFalse(node.scope().switchboard().isListening(Address.parse("ax25:vhf/Q1NOD-1")));
        assertThrows(AddressInUseException.class, () -> node.listen("call:q1nod"));
    }

    @Test
    void aSlowReaderHoldsBackASenderThatHeedsIt() {
        Answerer answerer = node.listen("tcp:127.0.0.1:8000");
        Terminal sender = world.node("Q2FAR").dial("tcp:127.0.0.1:8000");
        Terminal reader = answerer.accept();
        reader.connection().pause();
        byte[] data = new byte[1_000_000];
        new Random(1).nextBytes(data);

        sender.send(Bytes.copyOf(data));
        world.runFor(Duration.ofMinutes(1));
        assertFalse(sender.connection().isWritable());

        reader.connection().resume();
        assertEquals(Bytes.copyOf(data), reader.read(data.length));
    }

    @Test
    void aHandlerThatThrowsLosesOnlyItsOwnConnection() {
        world.allowFaults();
        node.scope()
                .switchboard()
                .listen(
                        Address.local("parse"),
                        connection -> message -> connection.send(
                                "=" + Integer.parseInt(message.bytes().toLatin1())));
        Terminal good = node.dial("local:parse");
        Terminal bad = node.dial("local:parse");

        bad.send("x");
        assertEquals(CloseReason.Kind.FAILED, bad.awaitClose().kind());
        good.send("7");
        good.expect("=7");
        assertTrue(node.supervisor().services().stream()
                .anyMatch(service -> service.fault().orElse("").contains("NumberFormat")));
    }

    @Test
    void stoppingDisconnectsStationsButKeepsTheTnc() {
        world.node("Q2TNC").listen("tcp:127.0.0.1:8001");
        node.listen("call:Q1NOD");
        Terminal tnc = node.dial("tcp:127.0.0.1:8001").awaitOpen();
        Terminal station = node.dial("call:Q1NOD").awaitOpen();

        node.shutDown();

        assertEquals(CloseReason.Kind.STOPPED, station.awaitClose().kind());
        assertTrue(tnc.connection().isOpen());
    }
}

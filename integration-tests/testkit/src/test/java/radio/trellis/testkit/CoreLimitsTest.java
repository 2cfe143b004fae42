package radio.trellis.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Switchboard;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.DriverLink;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortCounters;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;

class CoreLimitsTest {
    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("Q1NOD");
    private final Port wire = node.definePort("wire", "Q1NOD", Channel.WIRE);
    private final DriverLink driver = node.scope().ports().attach("wire", (frame, ticket) -> {});

    @Test
    @Limit("core: A frame")
    void aFrameThatIsTooLongGoesNeitherWay() {
        driver.up("");

        assertTrue(wire.transmit(frame("Q1NOD", 4096)));
        assertFalse(wire.transmit(frame("Q1NOD", 4097)));
        driver.received(frame("Q2USR", 4096));
        driver.received(frame("Q2USR", 4097));

        PortCounters counted = wire.counters();
        assertEquals(List.of(1L, 1L, 1L), List.of(counted.dropped(), counted.framesReceived(), counted.badInput()));
    }

    @Test
    @Limit("core: A port's transmit queue")
    void theTransmitQueueIsBoundedInFramesBytesAndAirtime() {
        driver.up("");
        driver.setReady(false);
        assertEquals(4096, accepted(wire, 20));

        driver.down("emptied");
        driver.up("");
        assertEquals(1 + 256, accepted(wire, 4096));

        RadioChannel channel = world.channel(1200);
        ScriptedStation station = channel.station();
        Port radio = node.port("vhf", channel);
        long frames = accepted(radio, 272);
        assertEquals(300, (radio.clearAt() - world.now()) / 1e9, 2);
        assertEquals(frames, station.listenFor(Duration.ofMinutes(10)).size());
    }

    @Test
    @Limit("core: A port's heard list")
    void theStationSilentLongestLeavesTheHeardList() {
        IntStream.rangeClosed(0, 1000).forEach(i -> driver.received(frame("Q" + i, 20)));

        assertEquals(1000, wire.heard().size());
        assertTrue(wire.heard(Callsign.parse("Q0")).isEmpty());
    }

    @Test
    @Limit("core: Frames and datagrams waiting for one service")
    void aServiceThatIsAwayKeepsOnlySoMuch() {
        assertEquals(4096, keptThroughAnUpdate("small", 20));
        assertEquals(512, keptThroughAnUpdate("large", 4096));
    }

    @Test
    @Limit("core: Warnings from one port or service")
    void warningsPastTheTenthInAMinuteAreOnlyCounted() {
        assertEquals(
                10,
                Logs.during(() -> IntStream.range(0, 25).forEach(i -> driver.badInput("noise")))
                        .size());
        world.runFor(Duration.ofMinutes(1));

        List<String> later = Logs.during(() -> driver.badInput("noise"));
        assertTrue(later.get(0).endsWith("noise (and 15 earlier problems not logged)"), later.toString());
        assertEquals(26, wire.counters().badInput());
    }

    @Test
    @Limit("core: Connections")
    void theConnectionAfterTheLimitIsRefused() {
        callers(10_000, closed -> {});

        assertEquals(
                CloseReason.refused("the node is at its limit of 10000 connections"),
                node.dial("local:deaf").awaitClose());
    }

    @Test
    @Limit("core: A message on a connection")
    void aMessageThatIsTooLongCannotBeMade() {
        assertEquals(65_536, Message.text("x".repeat(65_536)).bytes().length());
        assertThrows(IllegalArgumentException.class, () -> Message.text("x".repeat(65_537)));
    }

    @Test
    @Limit("core: Data waiting for one reader")
    void aReaderThatFallsTooFarBehindIsShed() {
        List<CloseReason> closed = new ArrayList<>();
        Connection sender = callers(1, closed::add).get(0);

        IntStream.range(0, 256).forEach(i -> sender.send("x".repeat(1024 - 32)));
        world.settle();
        assertEquals(List.of(), closed);

        sender.send("x");
        world.settle();
        assertEquals(CloseReason.Kind.OVERFLOW, closed.get(0).kind());
    }

    @Test
    @Limit("core: Data waiting for all readers")
    void whenTooManyReadersStopTheLongestQueuesAreShed() {
        List<CloseReason> closed = new ArrayList<>();
        List<Connection> senders = callers(4000, closed::add);
        senders.get(0).send("a short queue");

        // Each is far below the limit for one reader, and together they would fill the heap twice.
        senders.subList(1, 4000).forEach(sender -> sender.send("x".repeat(32_000)));
        world.settle();

        assertTrue(senders.get(0).isOpen());
        assertTrue(closed.size() > 3400 && closed.size() < 3600, closed.size() + " were shed");
    }

    @Test
    void sendersThatHeedBackPressureAreNeverShedHoweverManyReadersStop() {
        List<CloseReason> closed = new ArrayList<>();
        for (Connection sender : callers(10_000, closed::add)) {
            while (sender.isWritable()) {
                sender.send("x".repeat(256));
            }
        }
        world.settle();

        assertEquals(List.of(), closed);
    }

    /** Connections to an application that never reads. */
    private List<Connection> callers(int count, Consumer<CloseReason> onClosed) {
        Switchboard switchboard = node.scope().switchboard();
        switchboard.listen(Address.local("deaf"), connection -> {
            connection.pause();
            return message -> {};
        });
        ConnectionHandler handler = new ConnectionHandler() {
            @Override
            public void received(Message message) {}

            @Override
            public void closed(CloseReason reason) {
                onClosed.accept(reason);
            }
        };
        List<Connection> callers = Stream.generate(() -> switchboard.dial(Address.local("deaf"), handler))
                .limit(count)
                .toList();
        world.settle();
        return callers;
    }

    private int keptThroughAnUpdate(String name, int length) {
        AtomicInteger heard = new AtomicInteger();
        Function<Scope, Service> listener = scope -> {
            scope.ports().subscribe(packet -> heard.incrementAndGet());
            return new Service() {};
        };
        node.start(name, listener).close();
        IntStream.range(0, 20_000).forEach(i -> driver.received(frame("Q2USR", length)));
        Running<Service> successor = node.start(name, listener);
        world.settle();
        assertEquals(20_000 - heard.get(), node.counter(name, "frames missed"));
        successor.finish();
        return heard.get();
    }

    private static long accepted(Port port, int length) {
        return IntStream.range(0, 5000)
                .filter(i -> port.transmit(frame("Q1NOD", length)))
                .count();
    }

    private static Bytes frame(String source, int wholeLength) {
        return Frame.ui(
                        Callsign.parse("CQ"),
                        Callsign.parse(source),
                        List.of(),
                        Pid.TEXT,
                        Bytes.copyOf(new byte[wholeLength - 16]))
                .encode();
    }
}

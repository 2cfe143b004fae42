package radio.trellis.netrom.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.Frame;
import radio.trellis.netrom.internal.wire.ConnectRequest;
import radio.trellis.netrom.internal.wire.Datagram;
import radio.trellis.netrom.internal.wire.Names;
import radio.trellis.netrom.internal.wire.NodesBroadcast;
import radio.trellis.netrom.internal.wire.Opcode;
import radio.trellis.netrom.internal.wire.Probe;
import radio.trellis.netrom.internal.wire.Rip;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** The test plays the link layer, so that any number of neighbours costs no airtime. */
class NetromLimitsTest {
    private static final Callsign NODE = Callsign.parse("N0AAA");
    private static final Callsign PEER = Callsign.parse("N0PEE");

    private final Simulation world = new Simulation(1);
    private final RadioChannel channel = world.channel(0);
    private final ScriptedStation air = channel.station();
    private final Site site =
            new Site(world, "ALPHA", NODE.toString()).on(channel, 192).withoutAx25();

    @BeforeEach
    void callsAreNeverAnswered() {
        site.node.scope().switchboard().provide("ax25", circuit -> circuit.handleWith(message -> {}));
    }

    private Terminal linkFrom(String neighbour) {
        return Terminal.on(
                world,
                site.node
                        .scope()
                        .switchboard()
                        .offer(Address.parse("ax25:p1/N0AAA?pid=CF"), Address.parse("ax25:" + neighbour))
                        .orElseThrow());
    }

    private void hear(String sender, int first, int count) {
        Callsign call = Callsign.parse(sender);
        for (int from = 0; from <= count; from += 10) {
            List<NodesBroadcast.Entry> entries = IntStream.range(first + from, first + Math.min(count, from + 10))
                    .mapToObj(n -> new NodesBroadcast.Entry(new Callsign("Q" + n, 0), "A" + n, call, 200))
                    .toList();
            air.send(Frame.ui(Names.NODES, call, List.of(), Pid.NETROM, new NodesBroadcast("", entries).encode()));
            world.settle();
        }
    }

    private void send(Terminal link, Bytes packet) {
        link.send(new Message(Pid.NETROM, packet));
        world.settle();
    }

    private void send(Terminal link, Opcode opcode, int circuit, int number, int flags, Bytes body) {
        send(link, new Datagram(PEER, NODE, 7, circuit, Datagram.pair(number, 0), flags, opcode, body).encode());
    }

    private void forward(Terminal link, String to, int count, int length) {
        Bytes packet = new Datagram(
                        PEER,
                        Callsign.parse(to),
                        7,
                        1,
                        0,
                        0,
                        Opcode.INFORMATION,
                        Site.noise(length - Datagram.HEADER_LENGTH, 1))
                .encode();
        IntStream.range(0, count).forEach(n -> send(link, packet));
    }

    private Datagram connect(Terminal link, int circuit) throws MalformedException {
        send(link, Opcode.CONNECT_REQUEST, circuit, 0, 0, new ConnectRequest(4, PEER, PEER, true, 60, true).encode());
        return last(link);
    }

    private static Datagram last(Terminal link) throws MalformedException {
        return Datagram.decode(link.messages().get(link.messages().size() - 1).bytes());
    }

    @Test
    @Limit({"netrom: Destinations", "netrom: Neighbours"})
    void theLargestTableFitsAndIsHandedOver() {
        site.with("maxNodes", 20_000).start();
        hear("N1", 0, 15_000);
        assertEquals(15_000, site.table().destinations().size());
        hear("N2", 6000, 14_999);
        hear("N3", 3000, 14_999);
        assertEquals(20_001, site.table().destinations().size(), "a neighbour's own entry always gets in");
        long refused = site.counter("bad input");
        IntStream.rangeClosed(4, 257).forEach(n -> hear("N" + n, 0, 0));
        assertEquals(refused + 1, site.counter("bad input"));
        site.start();
        assertEquals(256, site.table().neighbours().size());
        assertEquals(20_254, site.table().destinations().size());
    }

    @Test
    @Limit("netrom: Neighbours that are sent INP3 routes")
    void inp3RoutesGoOnlyToAsManyNeighboursAsTheHeapHasRoomFor() throws MalformedException {
        site.with("inp3", true).start();
        List<Terminal> links = new ArrayList<>();
        for (int n = 0; n <= 20; n++) {
            Terminal link = linkFrom("p1/N" + n);
            world.settle();
            send(link, Datagram.withTtl(link.messages().get(0).bytes(), 1));
            send(
                    link,
                    new Probe(0, 1, 1, 1, "", "", true, Rip.HORIZON, Rip.MAX_HOPS)
                            .toDatagram(new Callsign("N" + n, 0))
                            .encode());
            links.add(link);
        }
        for (int n = 0; n < 8000; n++) {
            send(links.get(n % 2), Rip.encodeRif(List.of(new Rip(new Callsign("Q" + n, 0), 1, 100, ""))));
        }
        world.runFor(Duration.ofSeconds(30));
        site.start();
        assertEquals(8001, routesSent(links.get(19)));
        assertEquals(0, routesSent(links.get(20)));
        assertEquals(1, site.counter("bad input"));
    }

    private static int routesSent(Terminal link) throws MalformedException {
        int routes = 0;
        for (Message message : link.messages()) {
            routes +=
                    Rip.isRif(message.bytes()) ? Rip.decodeRif(message.bytes()).size() : 0;
        }
        return routes;
    }

    @Test
    @Limit("netrom: Circuits")
    void aCircuitTooManyIsRefusedUntilOneEnds() throws MalformedException {
        site.start().node.listen("call:N0AAA");
        Terminal link = linkFrom("p1/N0PEE");
        for (int circuit = 1; circuit <= 2001; circuit++) {
            assertEquals(circuit == 2001, connect(link, circuit).has(Datagram.CHOKE));
        }
        site.start();
        assertEquals(
                CloseReason.refused("NET/ROM is at its limit of 2000 circuits"),
                site.node.dial("netrom:N0PEE").awaitClose());
        send(link, Opcode.RESET, 77, 0, 0, Bytes.EMPTY);
        assertEquals(1999, site.counter("circuits"));
        assertFalse(connect(link, 2001).has(Datagram.CHOKE));
    }

    @Test
    @Limit({"netrom: Packets waiting for neighbours", "netrom: A packet"})
    void packetsForNeighboursThatDoNotAnswerAreBounded() {
        site.start();
        IntStream.rangeClosed(1, 5).forEach(n -> hear("N" + n, 0, 0));
        Terminal link = linkFrom("p1/N0PEE");
        forward(link, "N1", 1, 513);
        assertEquals(List.of(1L, 0L), List.of(site.counter("bad input"), site.counter("packets forwarded")));
        forward(link, "N1", 2049, 512);
        assertEquals(1, site.counter("packets dropped: queue full"));
        Stream.of("N2", "N3", "N4").forEach(to -> forward(link, to, 2048, 512));
        site.start();
        forward(link, "N5", 1, 512);
        assertEquals(2, site.counter("packets dropped: queue full"));
    }

    @Test
    @Limit("netrom: A compressed message")
    void aMessageThatInflatesTooFarOrNeverEndsClosesItsCircuit() throws MalformedException {
        Answerer application = site.start().node.listen("call:N0AAA");
        Terminal link = linkFrom("p1/N0PEE");
        int circuit = connect(link, 1).sequence();
        Terminal user = application.accept();
        send(link, Opcode.INFORMATION, circuit, 0, Datagram.COMPRESSED, Zlib.deflate(Bytes.copyOf(new byte[8192])));
        send(link, Opcode.INFORMATION, circuit, 1, Datagram.COMPRESSED, Zlib.deflate(Bytes.copyOf(new byte[8193])));
        assertEquals(
                "compressed data inflates to more than 8192 bytes",
                user.awaitClose().detail());
        assertEquals(8192, user.receivedLength());
        assertEquals(Opcode.DISCONNECT_REQUEST, last(link).opcode());

        circuit = connect(link, 2).sequence();
        for (int number = 0; number < 36; number++) {
            send(link, Opcode.INFORMATION, circuit, number, Datagram.COMPRESSED | Datagram.MORE, Site.noise(236, 1));
        }
        assertEquals(
                "a compressed message is longer than 8192 bytes",
                application.accept().awaitClose().detail());
    }

    @Test
    @Limit("netrom: Data taken after a choke")
    void aSenderThatIgnoresAChokeIsNoLongerAcknowledged() throws MalformedException {
        Answerer application = site.start().node.listen("call:N0AAA");
        Terminal link = linkFrom("p1/N0PEE");
        int circuit = connect(link, 1).sequence();
        Terminal user = application.accept();
        user.connection().pause();
        for (int number = 0; number < 40; number++) {
            send(
                    link,
                    Opcode.INFORMATION,
                    circuit,
                    number,
                    Datagram.COMPRESSED,
                    Zlib.deflate(Bytes.copyOf(new byte[8192])));
        }
        assertTrue(last(link).has(Datagram.CHOKE));
        assertEquals(10, last(link).nextExpected(), "one fills the queue, and the ninth after it passes 64 KiB");
        user.connection().resume();
        user.read(10 * 8192);
    }

    @Test
    @Limit("netrom: Traces under way")
    void aTraceTooManyIsRefused() {
        site.start();
        hear("N1", 0, 0);
        Supplier<Boolean> trace =
                () -> site.netrom.call(network -> network.trace("N1").isDone());
        IntStream.range(0, 16).forEach(n -> assertFalse(trace.get()));
        assertEquals(
                "16 traces are under way; try again later",
                assertThrows(IllegalArgumentException.class, trace::get).getMessage());
        world.runFor(Tracer.PATIENCE);
        assertFalse(trace.get());
    }

    @Test
    void onlyAStationThatMayBeANeighbourKeepsItsLink() {
        site.on(world.channel(0), 0)
                .with("blocked", Site.list("Q7BAD"))
                .with("neighbours", Site.list("p2 Q5LOK 100"))
                .start();
        Map.of("p1/Q1ONE", true, "p2/Q5LOK", true, "p1/Q7BAD", false, "p2/Q1ONE", false, "p3/Q1ONE", false)
                .forEach((caller, admitted) -> {
                    Terminal link = linkFrom(caller);
                    world.settle();
                    assertEquals(admitted, link.closeReason().isEmpty(), caller);
                });
    }
}

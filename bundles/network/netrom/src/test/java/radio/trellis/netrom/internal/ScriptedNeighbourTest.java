package radio.trellis.netrom.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.Frame;
import radio.trellis.ax25.internal.Ax25Network;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.netrom.internal.wire.Datagram;
import radio.trellis.netrom.internal.wire.Names;
import radio.trellis.netrom.internal.wire.NodesBroadcast;
import radio.trellis.netrom.internal.wire.Opcode;
import radio.trellis.netrom.internal.wire.Rip;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** Plays a neighbour packet by packet, mostly with the very bytes that LinBPQ sent or was sent. */
class ScriptedNeighbourTest {
    private static final String SCRIPT = "scripted-neighbour.tsv";
    private static final Callsign PEER = Callsign.parse("N0PEE-5");

    private final Simulation world = new Simulation(1);
    private final RadioChannel channel = world.channel(0);
    private final Site site = new Site(world, "ALPHA", "N0AAA-7")
            .on(channel, 192)
            .with("maxHops", 4)
            .start();
    private final Answerer application = site.node.listen("call:N0AAA-7");
    private final SimulatedNode peer = world.node("N0PEE-5");
    private Terminal link;
    private int taken;
    private int circuit;

    @BeforeEach
    void linkUp() {
        peer.port("p1", channel);
        peer.start("ax25", scope -> new Ax25Network(scope, Ax25Settings.defaults()));
        link = peer.dial("ax25:p1/N0AAA-7?pid=CF").awaitOpen();
        application.accept();
    }

    private void send(Bytes packet) {
        link.send(new Message(Pid.NETROM, packet));
    }

    private void send(Opcode opcode, int number, int expected, int flags, Bytes body) {
        send(new Datagram(PEER, site.node.call(), 7, circuit, Datagram.pair(number, expected), flags, opcode, body)
                .encode());
    }

    private Bytes nextPacket() {
        world.runUntil(() -> link.messages().size() > taken);
        return link.messages().get(taken++).bytes();
    }

    private Datagram next() throws MalformedException {
        return Datagram.decode(nextPacket());
    }

    private void assertSilentFor(int seconds) {
        world.runFor(Duration.ofSeconds(seconds));
        assertEquals(taken, link.messages().size());
    }

    private Terminal connect(String time) throws MalformedException {
        send(Vectors.at(SCRIPT, time, "P>A"));
        circuit = next().sequence();
        return application.accept();
    }

    @Test
    void aRepeatedRequestGetsTheSameAnswerAndNoSecondCircuit() throws MalformedException {
        send(Vectors.at(SCRIPT, "13.7", "P>A"));
        Datagram ack = next();
        Datagram linBpqs = Datagram.decode(Vectors.at(SCRIPT, "13.9", "A>P"));
        assertEquals(linBpqs.body(), ack.body());
        assertEquals(linBpqs.circuit(), ack.circuit());
        assertEquals(
                "netrom:N0PEE-5/N0USR-3",
                application.accept().connection().peer().toString());

        circuit = ack.sequence();
        send(Opcode.INFORMATION_ACK, 0, 0, 0, Bytes.EMPTY);
        send(Vectors.at(SCRIPT, "15.7", "P>A"));

        assertEquals(ack, next());
        assertFalse(application.hasCaller());
    }

    @Test
    void aGapDrawsANakAndADuplicateOnlyAnAck() throws MalformedException {
        Terminal user = connect("13.7");
        send(Opcode.INFORMATION, 1, 0, 0, Bytes.latin1("\r"));
        Datagram nak = next();
        assertTrue(nak.has(Datagram.NAK));
        assertEquals(0, nak.nextExpected());

        send(Opcode.INFORMATION, 0, 0, 0, Bytes.latin1("V"));
        assertEquals(2, next().nextExpected());
        send(Opcode.INFORMATION, 0, 0, 0, Bytes.latin1("V"));
        assertEquals(2, next().nextExpected());

        assertEquals("V\r", user.received().toLatin1());
    }

    @Test
    void aNakResendsOnePacketAndAChokeHoldsDataUntilItIsLifted() throws MalformedException {
        Terminal user = connect("13.7");
        user.send(Site.noise(400, 1));
        Datagram first = next();
        next();
        send(Opcode.INFORMATION_ACK, 0, 0, Datagram.NAK, Bytes.EMPTY);
        assertEquals(first, next());

        send(Opcode.INFORMATION_ACK, 0, 2, Datagram.CHOKE, Bytes.EMPTY);
        assertSilentFor(5);
        user.send("held");
        assertSilentFor(30);
        send(Opcode.INFORMATION_ACK, 0, 2, 0, Bytes.EMPTY);

        assertEquals("held", next().body().toLatin1());
    }

    @Test
    void aLostReleaseFromAChokeIsFoundOutByAsking() throws MalformedException {
        Terminal user = connect("13.7");
        send(Opcode.INFORMATION_ACK, 0, 0, Datagram.CHOKE, Bytes.EMPTY);
        assertSilentFor(5);

        user.send("held");

        assertSilentFor(55);
        assertEquals("held", next().body().toLatin1());
    }

    @Test
    void aMessageOfAnotherProtocolIsCutWithTheMoreFlag() throws MalformedException {
        connect("13.7").send(new Message(Pid.IP, Site.noise(300, 1)));

        assertEquals(Datagram.MORE, next().flags());
        assertEquals(0, next().flags());
    }

    @Test
    void linBpqsCompressedMessageInTwoPiecesIsJoined() throws MalformedException {
        Terminal user = connect("46.4");
        for (Vectors.Row row : Vectors.read(SCRIPT)) {
            if (row.time().equals("48.8")) {
                Datagram piece = Datagram.decode(row.information());
                send(Opcode.INFORMATION, piece.sendNumber(), 0, piece.flags(), piece.body());
            }
        }

        user.expect("ALPHA:N0AAA-7} ");
        assertTrue(user.receivedLength() > 2 * Datagram.MAX_BODY);
    }

    @Test
    void aPacketForNoCircuitIsResetAsLinBpqDoesAndAResetClosesOurs() throws MalformedException {
        send(Vectors.at(SCRIPT, "44.4", "P>A"));
        assertEquals(Datagram.decode(Vectors.at(SCRIPT, "44.6", "A>P")), next());

        Terminal user = connect("13.7");
        circuit = Datagram.pair(9, 77);
        send(Opcode.RESET, 9, 77, 0, Bytes.EMPTY);

        assertEquals(CloseReason.Kind.RESET, user.awaitClose().kind());
    }

    @Test
    void aProbeIsSentBackEvenWithoutInp3() {
        send(Vectors.at(SCRIPT, "54.9", "P>A"));

        assertEquals(Vectors.at(SCRIPT, "55.2", "A>P"), nextPacket());
        assertSilentFor(600);
    }

    @Test
    void inp3RoutesAreSentLearntWithdrawnAndDieWithTheLink() throws MalformedException {
        site.with("inp3", true).start();
        send(Vectors.at(SCRIPT, "54.9", "P>A"));
        Bytes probe = nextPacket();
        nextPacket();
        assertFalse(probe.toLatin1().contains("$Z"));
        world.runFor(Duration.ofSeconds(2));
        send(Datagram.withTtl(probe, 1));
        assertEquals(List.of(new Rip(site.node.call(), 1, 100, "ALPHA")), Rip.decodeRif(nextPacket()));

        send(Vectors.at(SCRIPT, "56.9", "P>A"));
        assertSilentFor(60);
        assertEquals(
                List.of("Routes to: ROMEO:N0R-2", "> 2 1.50s 1 N0PEE-5"),
                site.reports().routesTo("ROMEO"));
        assertEquals("none", site.nextHop("FIVE"));

        send(Vectors.at(SCRIPT, "61.0", "P>A"));
        assertSilentFor(1);
        assertEquals("none", site.nextHop("ROMEO"));

        send(Vectors.at(SCRIPT, "56.9", "P>A"));
        link.awaitClose();
        assertEquals("none", site.nextHop("ROMEO"));
    }

    @Test
    void aFullShareOfRoutesOfBothKindsSurvivesAHandover() {
        site.with("inp3", true).with("maxNodes", 40).start();
        for (int i = 0; i < 25; i++) {
            Callsign node = new Callsign("Q" + i, 0);
            send(Rip.encodeRif(List.of(new Rip(node, 1, 100, ""))));
            Bytes nodes = new NodesBroadcast("", List.of(new NodesBroadcast.Entry(node, "", node, 255))).encode();
            peer.scope().ports().all().get(0).transmit(Frame.ui(Names.NODES, PEER, List.of(), Pid.NETROM, nodes));
            world.runFor(Duration.ofSeconds(1));
        }

        site.start();

        assertEquals(26, site.table().destinations().size());
    }

    @Test
    void aKeepaliveAndJunkAreDroppedAndTheLinkLives() {
        send(Vectors.at("two-nodes.tsv", "78.1", "B>A"));
        send(Bytes.hex("0102"));
        send(Bytes.hex("ff0102"));

        assertSilentFor(60);
        assertEquals(0, site.table().destinations().size());
        assertEquals(2, site.counter("bad input"));
        assertTrue(link.connection().isOpen());
    }
}

package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.api.port.Channel;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.Terminal;

class Ax25LimitsTest {
    private final Script wire = new Script(0, Map.of());

    @Test
    @Limit("ax25: Links")
    void theCallPastTenThousandLinksGetsDm() {
        callFromMany(Links.MAX_LINKS, "SABME P");
        // A link that is closing has no connection, so the node's own limit on those is not what refuses.
        IntStream.range(0, 4).forEach(unused -> callFromMany(1, "RR r5"));
        assertEquals(Links.MAX_LINKS, wire.node.counter("ax25", "links"));

        wire.send("SABM P").expect("DM F");
        assertEquals(1, wire.node.counter("ax25", "calls refused"));
        assertEquals(
                CloseReason.refused("the node is at its limit of 10000 links"),
                wire.dial().awaitClose());
    }

    @Test
    void aNodeFullOfOtherConnectionsAnswersDmToo() {
        wire.node.listen("local:sink");
        IntStream.range(0, 10_000).forEach(i -> wire.node.dial("local:sink"));

        wire.send("SABM P").expect("DM F");
        assertEquals(0, wire.node.counter("ax25", "links"));
    }

    @Test
    @Limit("ax25: Data to be sent, and frames that came early, on all links")
    void earlyFramesAreNotKeptOnceAllLinksHoldSixMebibytes() {
        wire.acceptV22();
        wire.send("I s1 r0 P \"kept\"").expect("SREJ F r0");
        callFromMany(51, "SABME P");
        String twoKibibytes = '"' + "x".repeat(2048) + '"';
        for (int number = 1; number < 63; number++) {
            callFromMany(51, "I s" + number + " r0 " + twoKibibytes);
        }

        wire.send("I s2 r0 \"not kept\"", "I s0 r0 P \"first\"").expect("RR F r2");
        wire.send("I s2 r0 P \"again\"").expect("RR F r3");
    }

    @Test
    @Limit("ax25: Unfinished segmented or compressed messages, on all links")
    void theLinkThatPassesFourMebibytesOfUnfinishedMessagesIsClosed() {
        Terminal user = wire.acceptV22();
        callFromMany(128, "SABME P");
        for (int number = 0; number < 16; number++) {
            callFromMany(128, segment(number, 2048));
        }
        assertEquals(0, wire.node.counter("ax25", "links shed"));

        wire.send(segment(0, 1));
        assertEquals(CloseReason.refused("the node has no room for more unfinished messages"), user.awaitClose());

        wire.expect("RR r1", "DISC P").send("UA F");
        callFromMany(1, "DISC P");
        wire.acceptV22();
        wire.send(segment(0, 2048), "RR P r0").expect("RR F r1");
    }

    @Test
    @Limit("ax25: A segmented message that is received")
    void aSegmentedMessagePastSixtyFourKibibytesEndsTheLink() {
        Terminal user = wire.acceptV22();
        IntStream.range(0, 32).forEach(number -> wire.send(segment(number, 2048)));
        wire.send(segment(32, 1)).world.settle();
        assertTrue(user.connection().isOpen());

        wire.send(segment(33, 1));
        assertEquals(
                CloseReason.failed("Q2USR broke the protocol: a segmented message is longer than 65536 bytes"),
                user.awaitClose());
    }

    @Test
    @Limit("ax25: A segmented message that is sent")
    void aMessageTooLongToSegmentIsRefusedInWords() {
        Terminal user = wire.acceptV22();
        user.send(new Message(Pid.IP, Pair.random(1, 32_640)));

        assertEquals(
                CloseReason.failed("a message of 32640 bytes is more than the 32639 that this link can segment"),
                user.awaitClose());
    }

    @Test
    @Limit("ax25: Data taken from a station after RNR")
    void aStationThatIgnoresRnrIsNoLongerAcknowledged() {
        Terminal user = wire.acceptV22();
        user.connection().pause();
        IntStream.range(0, 30).forEach(number -> wire.send("I s" + number + " r0 \"" + "x".repeat(1024) + '"'));

        // Eight frames fill the connection, and sixteen more are taken.
        wire.send("RR P r0").expect("RNR F r24");
        user.connection().resume();
        wire.expect("REJ r24");
        assertEquals(24 * 1024, user.receivedLength());
    }

    @Test
    @Limit("ax25: Answers to stations with no link, waiting for one port")
    void answersPastTenThousandAreDropped() {
        wire.node.definePort("vhf", "N0NOD", Channel.halfDuplex(300, Duration.ZERO));
        callFromMany(Transmitter.MAX_NOTICES, "DISC P");
        assertEquals(0, wire.node.counter("ax25", "replies dropped"));

        callFromMany(Transmitter.MAX_NOTICES + 100, "TEST P");
        assertTrue(wire.node.counter("ax25", "replies dropped") >= 10_000);
    }

    @Test
    @Limit("ax25: Stations whose version and timing are remembered")
    void theStationUnusedLongestIsForgotten() {
        Stations stations = new Stations();
        List<Route> routes = IntStream.rangeClosed(0, 1000)
                .mapToObj(i -> new Route("vhf", Script.NODE, caller(i), List.of()))
                .toList();
        routes.forEach(route -> stations.connected(route, false, false, 0));

        assertFalse(stations.isV20(routes.get(0), 0));
        assertTrue(stations.isV20(routes.get(1), 0));
    }

    @Test
    @Limit("ax25: Other stations with which a port takes turns")
    void theNeighbourSilentLongestIsForgotten() {
        Contention contention = new Contention(
                wire.node.scope().ports().all().get(0),
                wire.world.newRandom(),
                Duration.ofSeconds(15).toNanos());
        // The station that they all call is the thirty-third.
        IntStream.range(0, 32)
                .forEach(i -> contention.overheard(Script.parse(Script.USER, caller(i), "SABM P", false), 1));

        assertFalse(contention.isBusyWithOthers(caller(0), 2));
        assertTrue(contention.isBusyWithOthers(caller(1), 2));
    }

    @Test
    @Limit("ax25: Bursts in a row of which nothing arrives")
    void aStationThatAnswersPollsButReceivesNothingIsGivenUp() {
        Script script = new Script(Map.of("retries", 2));
        Terminal user = script.acceptV20();
        user.send("x".repeat(100));
        int bursts = 0;
        for (String frame = script.next(); !frame.equals("DISC P"); frame = script.next()) {
            bursts += frame.startsWith("I ") ? 1 : 0;
            if (frame.contains(" P")) {
                script.send("REJ F r0");
            }
        }

        assertEquals(21, bursts);
        assertEquals(CloseReason.timedOut("Q2USR answers polls but receives no data"), user.awaitClose());
    }

    @Test
    @Limit("ax25: Acknowledgements in a row of frames never sent")
    void theFourthImpossibleAcknowledgementEndsTheLink() {
        Terminal user = wire.acceptV20();
        wire.send("RR r5", "RR r5", "RR r5").expectSilence(1).send("RR r5").expect("DISC P");

        assertEquals(CloseReason.Kind.RESET, user.awaitClose().kind());
    }

    /** So many stations each send a frame, and the answers are discarded. */
    private void callFromMany(int stations, String frame) {
        for (int i = 0; i < stations; i++) {
            wire.station.send(Script.parse(Script.NODE, caller(i), frame, true));
            wire.listenFor(Duration.ZERO);
        }
    }

    private static Callsign caller(int number) {
        return Callsign.parse("Q" + number);
    }

    private static String segment(int number, int length) {
        int header = (number == 0 ? Segments.FIRST : 0) | (127 - number);
        return "I s" + number + " r0 " + Bytes.of(Pid.SEGMENT, header).toHex() + "cc".repeat(length);
    }
}

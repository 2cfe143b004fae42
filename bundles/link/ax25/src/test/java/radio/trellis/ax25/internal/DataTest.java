package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Terminal;

/** What crosses a link, and what the application is told about it. */
class DataTest {
    @Test
    void outstandingFramesAreCountedExactly() {
        Script script = new Script();
        Terminal user = script.acceptV20();
        user.send("x".repeat(5 * 256 + 1));
        IntStream.range(0, 4).forEach(i -> script.next());
        assertEquals(6, user.connection().outstanding());
        script.send("RR F r4").next();
        script.next();
        assertEquals(2, user.connection().outstanding());
        script.send("RR F r6").expectSilence(1);
        assertEquals(0, user.connection().outstanding());
    }

    @Test
    void nothingIsOutstandingOnANewLinkAfterOneThatEndedWithFramesOut() {
        Script script = new Script(Map.of("v22", false));
        Terminal first = script.dial();
        first.send("lost");
        script.expect("SABM P")
                .send("UA F")
                .expect("I s0 r0 P \"lost\"")
                .send("DISC P")
                .expect("UA F");
        Terminal second = script.dial();
        script.expect("SABM P").send("UA F").expectSilence(60);
        assertEquals(
                List.of(0, 0),
                List.of(first.connection().outstanding(), second.connection().outstanding()));
    }

    @Test
    void textIsJoinedAndPacketsAreNot() {
        Script script = new Script();
        Terminal user = script.acceptV20();
        user.send("one ");
        user.send("two");
        user.send(new Message(Pid.IP, Bytes.hex("01")));
        user.send(new Message(Pid.IP, Bytes.hex("02")));
        script.expect("I s0 r0 \"one two\"", "I s1 r0 cc01", "I s2 r0 P cc02");
    }

    @Test
    void withWholeFramesTextIsNotJoinedAndVersion20Segments() {
        Script script = new Script(Map.of("v22", false));
        Terminal user = script.node.dial("ax25:Q2USR?frames=whole");
        script.expect("SABM P").send("UA F");
        user.send("one ");
        user.send("two");
        user.send(new Message(Pid.IP, Bytes.hex("aa".repeat(300))));
        script.expect(
                "I s0 r0 \"one \"",
                "I s1 r0 \"two\"",
                "I s2 r0 0881cc" + "aa".repeat(254),
                "I s3 r0 P 0800" + "aa".repeat(46));
    }

    @Test
    void segmentsAreThoseOfDireWolf() {
        Script script = new Script(Map.of("paclen", 64));
        Terminal user = script.acceptV22();
        user.send(new Message(Pid.IP, Bytes.hex("aa".repeat(150))));
        script.expect(
                "I s0 r0 0882cc" + "aa".repeat(62),
                "I s1 r0 0801" + "aa".repeat(63),
                "I s2 r0 P 0800" + "aa".repeat(25));
        script.send("I s0 r3 0881f06869", "I s1 r3 P 080021").expect("RR F r2");
        assertEquals(List.of(Message.text("hi!")), user.messages());
    }

    @Test
    void version20SplitsWhatItCannotSegment() {
        Script script = new Script(Map.of("paclen", 64));
        script.acceptV20().send(new Message(Pid.IP, Bytes.hex("aa".repeat(300))));
        script.expect("I s0 r0 cc" + "aa".repeat(256), "I s1 r0 P cc" + "aa".repeat(44));
    }

    @Test
    void aMissingSegmentEndsTheLink() {
        Script script = new Script();
        Terminal user = script.acceptV22();
        script.send("I s0 r0 0882f068", "I s1 r0 080021");
        assertEquals(CloseReason.failed("Q2USR broke the protocol: a segment is missing"), user.awaitClose());
    }

    @Test
    void rejGoesBackOnceThoughAFinalFollowsIt() {
        Script script = new Script(Map.of("paclen", 16));
        script.acceptV20().send("x".repeat(48));
        IntStream.range(0, 3).forEach(i -> script.next());
        script.send("REJ r1", "RR F r1");
        assertTrue(script.next().startsWith("I s1"));
        assertTrue(script.next().startsWith("I s2"));
        script.send("RR F r3").expectSilence(60);
    }

    @Test
    void aStationThatAgreedToSingleSrejGetsOneFrameForEachGap() {
        Script script = new Script();
        script.extended = true;
        script.send("SABME P").expect("UA F").send("XID P 82800005030386a802").next();
        script.send("I s2 r0 P \"2\"").expect("SREJ F r0", "SREJ r1");
    }

    @Test
    void aBusyStationIsPolledAndNeverGivenUp() {
        Script script = new Script();
        Terminal user = script.acceptV20();
        script.send("RNR r0").expectSilence(1);
        user.send("wait");
        for (int i = 0; i < 30; i++) {
            script.expect("RR P r0").send("RNR F r0");
        }
        script.expectSilence(1).send("RR r0").expect("I s0 r0 P \"wait\"");
    }

    @Test
    void backPressureReachesTheSender() {
        Pair pair = new Pair(1, 9600);
        Terminal caller = pair.call();
        Terminal called = pair.answerer.accept();
        called.connection().pause();
        pair.channel.loss(0.1);
        Bytes data = Pair.random(1, 400_000);
        caller.send(data);
        pair.world.runFor(Duration.ofMinutes(30));
        assertFalse(caller.connection().isWritable());
        called.connection().resume();
        assertEquals(data, called.read(data.length()));
    }

    @Test
    void t1RunsFromWhenTheBurstHasLeftTheAir() {
        Pair pair = new Pair(1, 300, Map.of("maxTransmit", 120_000), radio -> {});
        Goodput.of(pair, 8192, channel -> {});
        assertEquals(0, pair.a.counter("ax25", "time-outs"));
    }

    @Test
    void digipeatersLengthenT1() {
        Pair pair = new Pair(1, 1200);
        SimulatedNode digipeater = pair.world.node("N0DIG");
        digipeater.port("vhf", pair.channel);
        digipeater
                .scope()
                .ports()
                .subscribe(packet -> packet.frame()
                        .filter(frame -> frame.nextHop() == 0)
                        .ifPresent(frame -> packet.port().transmit(frame.withPath(Route.parsePath("N0DIG*")))));
        Bytes data = Pair.random(1, 20_000);
        pair.a.dial("ax25:vhf/N0BBB?via=N0DIG").send(data);
        assertEquals(data, pair.answerer.accept().read(data.length()));
        assertEquals(0, pair.a.counter("ax25", "time-outs"));
    }

    @Test
    void jitterAndDuplicatesOnATunnelStartNoStormOfRepeats() {
        for (int seed = 0; seed < 40; seed++) {
            Pair pair = new Pair(seed, 0, Map.of("v22", seed % 2 == 0), radio -> {});
            pair.channel.loss(0.05).duplication(0.2).delay(Duration.ofMillis(200), Duration.ofMillis(800));
            pair.call().send(Pair.random(seed, 300 * 256));
            pair.answerer.accept().read(300 * 256);
            assertTrue(
                    pair.a.counter("ax25", "frames resent") < 300,
                    "seed " + seed + ": " + pair.a.counter("ax25", "frames resent"));
        }
    }

    @Test
    void aJumpInTheDateChangesNothing() {
        Script script = new Script();
        script.acceptV20();
        script.world.stepWallClock(Duration.ofDays(200));
        script.expectSilence(150).world.stepWallClock(Duration.ofDays(-400));
        script.expectSilence(149);
        assertEquals(List.of("RR P r0"), script.listenFor(Duration.ofSeconds(2)));
    }

    @Test
    void damagedFramesAreCountedAndTheLinkGoesOn() {
        Script script = new Script();
        Terminal user = script.acceptV22();
        for (String body : List.of("00", "0000", "ef", "bf8280ffff02")) {
            script.station.send(Frame.command(Script.NODE, Script.USER, List.of(), Bytes.hex(body)));
        }
        script.send("I s0 r0 P \"fine\"").expect("RR F r1");
        assertEquals(Bytes.latin1("fine"), user.received());
        assertEquals(4, script.node.counter("ax25", "bad input"));
    }

    @Property(seed = "1", tries = 150)
    void noSequenceOfFramesMakesTheEngineThrow(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Script script = new Script(random.nextBoolean() ? 0 : 9600, Map.of("compress", true));
        script.node.listen("ax25:N0NOD?pid=CF");
        List<FrameType> types = List.of(FrameType.values());
        List<String> fields =
                List.of("", "f041", "cf41", "0881f0", "0800", "f2aa", "f1aa", "7f0001", Script.LINBPQ_OFFER);
        for (int i = 0; i < 150; i++) {
            FrameType type = types.get(random.nextInt(1 + random.nextInt(types.size())));
            Control control = type.isUnnumbered()
                    ? Control.unnumbered(type, true)
                    : new Control(
                            type, random.nextBoolean(), type == FrameType.I ? random.nextInt(3) : 0, random.nextInt(2));
            Bytes body =
                    control.encode(random.nextBoolean()).concat(Bytes.hex(fields.get(random.nextInt(fields.size()))));
            script.station.send(
                    random.nextBoolean()
                            ? Frame.command(Script.NODE, Script.USER, List.of(), body)
                            : Frame.response(Script.NODE, Script.USER, List.of(), body));
            if (random.nextInt(20) == 0) {
                Terminal caller = script.node.dial(random.nextBoolean() ? "ax25:Q2USR" : "ax25:Q2USR?pid=CF");
                caller.send("x".repeat(random.nextInt(600)));
                script.world.after(Duration.ofSeconds(random.nextInt(20)), caller::close);
            }
            script.world.runFor(Duration.ofMillis(random.nextInt(500)));
        }
        script.world.runFor(Duration.ofHours(1));
        assertEquals(0, script.node.counter("ax25", "links"));
    }

    @Test
    void aQueuedMessageTooLongForTheFramesThenAgreedIsRefusedInWords() {
        Script script = new Script();
        Terminal caller = script.dial();
        caller.send(new Message(Pid.IP, Pair.random(1, 9000)));
        script.expect("SABME P").send("UA F").next();
        script.send("XID F 8280000406020200");
        assertEquals(
                CloseReason.failed("a message of 9000 bytes is more than the 8063 that this link can segment"),
                caller.awaitClose());
    }
}

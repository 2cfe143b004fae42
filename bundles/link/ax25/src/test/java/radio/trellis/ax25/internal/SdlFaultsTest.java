package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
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
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.time.Durations;
import radio.trellis.testkit.Terminal;

/** One test for each known fault in the state diagrams of AX.25 v2.2. */
class SdlFaultsTest {
    private static final Map<String, Object> SMALL_FRAMES = Map.of("paclen", 16);
    private static final String A = "a".repeat(16);
    private static final String B = "b".repeat(16);
    private static final String C = "c".repeat(16);

    @Test
    void aLostSabmeIsRepeatedAsSabme() {
        Script script = new Script();
        script.dial();
        script.expect("SABME P", "SABME P", "SABME P", "SABM P");
    }

    @Test
    void frmrToSabmeIsFollowedBySabm() {
        Script script = new Script();
        Terminal caller = script.dial();
        script.expect("SABME P")
                .send("FRMR F 7f0001")
                .expect("SABM P")
                .send("UA F")
                .expectSilence(60);
        assertTrue(caller.connection().isOpen());
    }

    @Test
    void dmToSabmeFallsBackAndOnlyDmToSabmRefuses() {
        Script script = new Script();
        Terminal caller = script.dial();
        script.expect("SABME P").send("DM F").expect("SABM P").send("DM F");
        assertEquals(CloseReason.refused("Q2USR is busy"), caller.awaitClose());
    }

    @Test
    void aDuplicateDrawsNoSrejYetItsAcknowledgementAndPollCount() {
        Script script = new Script();
        Terminal user = script.acceptV22();
        script.send("I s0 r0 P \"one\"").expect("RR F r1");
        user.send("hello");
        script.expect("I s0 r1 P \"hello\"")
                .send("I s0 r1 P \"one\"")
                .expect("RR F r1")
                .expectSilence(60);
        assertEquals(Bytes.latin1("one"), user.received());
        assertEquals(0, user.connection().outstanding());
    }

    @Test
    void srejAsksForTheGapsAsDireWolfDoes() {
        Script script = new Script();
        script.acceptV22();
        script.send("I s0 r0 \"0\"", "I s4 r0 P \"4\"");
        assertEquals(Bytes.hex("0d 03 04 06"), script.station.next().body());
    }

    @Test
    void savedFramesAreDeliveredOnceDuringTimerRecovery() {
        Script script = new Script();
        Terminal user = script.acceptV22();
        user.send("x".repeat(100));
        script.next();
        script.expect("RR P r0");
        assertEquals("recovering", script.shown("State"));
        script.send("I s1 r0 \"1\"", "I s2 r0 \"2\"", "I s0 r0 \"0\"", "I s3 r1 P \"3\"")
                .listenFor(Duration.ofSeconds(5));
        assertEquals(Bytes.latin1("0123"), user.received());
    }

    @Test
    void srejInTimerRecoveryRepeatsOnlyTheFramesNamed() {
        Script script = new Script(SMALL_FRAMES);
        script.acceptV22().send(A + B + C);
        script.expect(frame(0, A), frame(1, B), "I s2 r0 P \"" + C + '"', "RR P r0")
                .send("SREJ F r1");
        assertEquals(List.of("I s1"), numbered(script.listenFor(Duration.ofMillis(500))));
    }

    @Test
    void withSrejAtModulo8TheWindowIsFour() {
        Script script = new Script(0, SMALL_FRAMES);
        script.send("XID P " + Script.LINBPQ_OFFER).next();
        script.acceptV20().send(A.repeat(20));
        assertEquals(List.of("I s0", "I s1", "I s2", "I s3"), numbered(script.listenFor(Duration.ofSeconds(1))));
    }

    @Test
    void anOldFrameAtModulo8IsNeverTakenForAnEarlyOne() {
        Script script = new Script();
        script.send("XID P " + Script.LINBPQ_OFFER).next();
        Terminal user = script.acceptV20();
        for (int number = 0; number < 7; number++) {
            script.send("I s" + number + " r0 \"" + number + '"');
        }
        script.send("I s0 r0 \"0\"", "I s7 r0 \"7\"", "I s0 r0 P \"8\"").expect("RR F r1");
        assertEquals(Bytes.latin1("012345678"), user.received());
    }

    @Test
    void anEarlyFrameAtModulo8IsKeptWhenItCannotBeAnOldOne() {
        Script script = new Script();
        script.send("XID P " + Script.LINBPQ_OFFER).next();
        Terminal user = script.acceptV20();
        script.send(frame(0, "0"), frame(2, "2"), "I s4 r0 P \"4\"").expect("SREJ F r1 60");
        script.send(frame(1, "1"), "I s3 r0 P \"3\"").expect("RR F r5");
        assertEquals(Bytes.latin1("01234"), user.received());
    }

    /** The station has a window of 7, hears only some acknowledgements, and repeats what it likes. */
    @Property(seed = "1", tries = 100)
    void noPatternOfRepeatsAtModulo8CorruptsTheData(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Script script = new Script(0, Map.of());
        script.send("XID P " + Script.LINBPQ_OFFER).next();
        Terminal user = script.acceptV20();
        int acknowledged = 0;
        for (int step = 0; step < 400; step++) {
            int number = acknowledged + random.nextInt(7);
            script.send("I s" + number % 8 + " r0 " + (random.nextInt(3) == 0 ? "P f0" : "f0")
                    + Bytes.of(number).toHex());
            for (Frame answer : script.station.listenFor(Duration.ZERO)) {
                Control control = Script.control(answer, false);
                acknowledged +=
                        control.pollFinal() && random.nextBoolean() ? (control.received() - acknowledged) & 7 : 0;
            }
        }
        assertTrue(acknowledged > 16);
        assertEquals(Bytes.of(IntStream.range(0, user.receivedLength()).toArray()), user.received());
    }

    @Test
    void savedFramesDoNotOutliveAReset() {
        Script script = new Script();
        script.acceptV22();
        script.send("I s1 r0 P \"stale\"").expect("SREJ F r0");
        Terminal user = script.acceptV22();
        script.send("I s0 r0 P \"new\"").expect("RR F r1");
        assertEquals(Bytes.latin1("new"), user.received());
    }

    @Test
    void theRetryCountStartsAgainWhenAnyFrameIsAcknowledged() {
        Script script = new Script(Map.of("paclen", 16, "retries", 4));
        Terminal user = script.acceptV22();
        user.send(A.repeat(4));
        IntStream.range(0, 4).forEach(i -> script.next());
        for (int acknowledged = 1; acknowledged <= 4; acknowledged++) {
            script.expect("RR P r0", "RR P r0").send("RR r" + acknowledged);
        }
        script.expectSilence(120);
        assertEquals("connected", script.shown("State"));
    }

    @Test
    void anAnswerAfterATimeOutDoesNotInflateT1() {
        Script script = new Script();
        Terminal user = script.acceptV22();
        for (int number = 0; number < 60; number++) {
            user.send("x");
            script.next();
            if (number % 2 == 1) {
                script.next();
            }
            script.send("RR F r" + (number + 1)).expectSilence(1);
        }
        assertTrue(Durations.parse(script.shown("RTT")).toMillis() < 200, script.shown("RTT"));
    }

    @Test
    void aSlowApplicationDrawsRnrAndThenRr() {
        Script script = new Script();
        Terminal user = script.acceptV22();
        user.connection().pause();
        for (int number = 0; number < 32; number++) {
            script.send("I s" + number + " r0 " + (number == 31 ? "P \"" : "\"") + "x".repeat(256) + '"');
        }
        script.expect("RNR F r32");
        user.connection().resume();
        script.expect("RR r32");
        assertEquals(32 * 256, user.receivedLength());
    }

    @Test
    void aCallIsMadeExactlyAsOftenAsRetriesSays() {
        Script script = new Script(Map.of("retries", 5));
        Terminal caller = script.dial();
        assertEquals(
                List.of("SABME P", "SABME P", "SABME P", "SABM P", "SABM P"), script.listenFor(Duration.ofMinutes(10)));
        assertEquals(CloseReason.timedOut("Q2USR does not answer"), caller.awaitClose());
    }

    @Test
    void aDeadLinkIsNoticed() {
        Script script = new Script();
        Terminal user = script.acceptV20();
        script.expectSilence(299)
                .expect("RR P r0")
                .send("RR F r0")
                .expectSilence(299)
                .expect("RR P r0");
        assertEquals(CloseReason.timedOut("Q2USR has stopped answering"), user.awaitClose());
    }

    @Test
    void aPollIsAnsweredByAResponseThatRepeatsSrej() {
        Script script = new Script();
        script.acceptV22();
        script.send("I s2 r0 P \"2\"").expect("SREJ F r0 02").send("RR P r0").expect("SREJ F r0 02");
    }

    @Test
    void everyKindOfDisconnectIsReported() {
        Map<String, CloseReason.Kind> endings = Map.of(
                "DISC P", CloseReason.Kind.NORMAL,
                "DM F", CloseReason.Kind.RESET,
                "FRMR F 000001", CloseReason.Kind.RESET,
                "SABM P", CloseReason.Kind.RESET,
                "RR r5", CloseReason.Kind.RESET);
        endings.forEach((frame, kind) -> {
            Script script = new Script();
            Terminal user = script.acceptV20();
            script.send("I s0 r0 P \"hi\"").expect("RR F r1").send(frame, frame, frame, frame);
            assertEquals(kind, user.awaitClose().kind(), frame);
        });
    }

    @Test
    void aBurstWithNoPollGetsOneAcknowledgement() {
        Script script = new Script(1200, Map.of());
        script.acceptV20();
        script.send(frame(0, A), frame(1, B), frame(2, C));
        assertEquals(List.of("RR r3"), script.listenFor(Duration.ofSeconds(3)));
        script.expectSilence(60);
    }

    private static String frame(int number, String text) {
        return "I s" + number + " r0 \"" + text + '"';
    }

    private static List<String> numbered(List<String> frames) {
        return frames.stream()
                .filter(frame -> frame.startsWith("I "))
                .map(frame -> frame.substring(0, 4))
                .toList();
    }
}

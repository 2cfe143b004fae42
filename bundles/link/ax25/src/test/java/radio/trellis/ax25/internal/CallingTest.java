package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.frame.Hop;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.Terminal;

/** Making, taking and ending calls. */
class CallingTest {
    @Test
    void aCallNegotiatesModulo128() {
        Script script = new Script();
        Terminal caller = script.dial();
        caller.send("hi");
        script.extended = true;
        script.expect("SABME P").send("UA F").expect("XID P 8280001702022100030386a8220602080008013f090203e80a010a");
        script.send("XID F " + Script.DIRE_WOLF_ANSWER).expect("I s0 r0 P \"hi\"");
        assertEquals("multi-SREJ", script.shown("Recovery"));
        assertEquals("ax25:vhf/N0NOD", caller.connection().local().toString());
    }

    @Test
    void theLinkComesUpThoughXidIsNeverAnswered() {
        Script script = new Script();
        Terminal caller = script.dial();
        script.expect("SABME P").send("UA F");
        caller.awaitOpen().send("hello");
        script.extended = true;
        assertEquals(
                Optional.of("I s0 r0 P \"hello\""),
                Stream.generate(script::next)
                        .limit(5)
                        .filter(frame -> !frame.startsWith("XID"))
                        .findFirst());
        script.send("RR F r1").expectSilence(60);
        assertEquals(List.of("connected", "REJ"), List.of(script.shown("State"), script.shown("Recovery")));
    }

    @Test
    void theLinkStaysUpWhenXidIsRejected() {
        Script script = new Script();
        Terminal caller = script.dial();
        script.expect("SABME P").send("UA F").next();
        script.send("FRMR F bf0001").expectSilence(60);
        assertTrue(caller.connection().isOpen());
    }

    @Test
    void xidBeforeSabmIsAnsweredInTheCallersByteOrder() {
        Script script = new Script();
        script.send("XID P " + Script.LINBPQ_OFFER).expect("XID F 8280001002020021030322a48006020800080104");
        assertTrue(script.acceptV20().connection().isOpen());
    }

    @Test
    void aStationMarkedAsVersion20GetsSabmAndNoXid() {
        Script script = new Script(Map.of("v20Peers", new String[] {"Q2USR"}, "compress", true));
        script.send("SABME P").expect("DM F");
        Terminal caller = script.dial();
        script.expect("SABM P").send("UA F").expectSilence(60);
        assertTrue(caller.connection().isOpen());
        script.node.dial("ax25:vhf/Q3NEW");
        script.expect("SABME P");
    }

    @Test
    void aFallBackIsRememberedForADay() {
        Script script = new Script();
        script.dial();
        script.expect("SABME P")
                .send("DM F")
                .expect("SABM P")
                .send("UA F", "DISC P")
                .expect("UA F");
        script.dial();
        script.expect("SABM P").send("UA F", "DISC P").expect("UA F").expectSilence(86_400);
        script.dial();
        script.expect("SABME P");
    }

    @Test
    void aLateUaToSabmeNeverMakesModulo128DataPassForModulo8() {
        Script script = new Script();
        Terminal caller = script.dial();
        script.expect("SABME P", "SABME P", "SABME P", "SABM P").send("UA F");
        script.extended = true;
        script.send("I s0 r0 P \"welcome\"").world.runFor(Duration.ofSeconds(5));
        script.extended = false;
        script.send("I s0 r0 P \"welcome\"");
        assertEquals("welcome", caller.expect("welcome"));
    }

    @Test
    void aRepeatedCallKeepsTheConnectionAndItsGreeting() {
        Script script = new Script();
        Terminal user = script.acceptV20();
        user.send("welcome");
        script.expect("I s0 r0 P \"welcome\"")
                .send("SABM P")
                .expect("UA F", "RR P r0")
                .send("RR F r0");
        assertTrue(script.next().endsWith("\"welcome\""));
        assertFalse(script.answerer.hasCaller());
    }

    @Test
    void callsThatAreNotOursGetSilence() {
        Script script = new Script();
        for (String frame : List.of("SABM P", "XID P", "DISC P", "TEST P", "RR P r0")) {
            script.station.send(Script.parse(Callsign.parse("N0NOD-3"), Script.USER, frame, false));
        }
        Frame call = Script.parse(Script.NODE, Script.USER, "SABM P", false);
        script.station.send(call.withPath(Route.parsePath("N0DIG")));
        script.expectSilence(60);
    }

    @Test
    void straysGetDm() {
        new Script()
                .send("I s0 r0 P \"x\"")
                .expect("DM F")
                .send("DISC P")
                .expect("DM F")
                .send("RR F r0", "DM F")
                .expectSilence(60);
    }

    @Test
    void aCallerViaDigipeatersHasADialableAddress() {
        Script script = new Script();
        script.station.send(
                Script.parse(Script.NODE, Script.USER, "SABM P", false).withPath(Route.parsePath("N0ONE,N0TWO*")));
        assertEquals("N0NOD>Q2USR,N0TWO,N0ONE", script.station.next().header());
        assertEquals(
                "ax25:vhf/Q2USR?via=N0TWO,N0ONE",
                script.answerer.accept().connection().peer().toString());
    }

    @Test
    void aStarredHopIsSentAsRepeatedAndItsAnswerTaken() {
        Script script = new Script(Map.of("v22", false));
        Terminal caller = script.node.dial("ax25:1/Q2USR?from=Q3FAR&via=N0NOD-1*");
        Frame call = script.station.next();
        assertEquals("Q3FAR>Q2USR,N0NOD-1*", call.header());
        script.station.send(
                Script.parse(call.source(), Script.USER, "UA F", false).withPath(Hop.unused(call.returnPath())));
        assertTrue(caller.awaitOpen().connection().isOpen());
    }

    @Test
    void withNoPortTheStationIsCalledWhereItWasHeard() {
        Script script = new Script();
        RadioChannel uhf = script.world.channel(9600);
        script.node.port("uhf", uhf);
        assertEquals(
                CloseReason.unreachable("Q2USR has not been heard on any port; name one of vhf, uhf"),
                script.node.dial("ax25:Q2USR").awaitClose());
        script.station.sendUi("Q2USR>ID:");
        script.expectSilence(1).node.dial("ax25:Q2USR");
        script.expect("SABME P");
        uhf.station().sendUi("Q2USR>ID:");
        script.world.runFor(Duration.ofSeconds(1));
        assertTrue(script.node.dial("ax25:Q2USR").awaitClose().detail().contains("ambiguous"));
    }

    @Test
    void aBadAddressIsExplained() {
        Script script = new Script();
        script.dial();
        Map.of(
                        "ax25:hf/Q2USR", "there is no port 'hf'; name one of vhf",
                        "ax25:vhf/TOOLONG1", "is not a callsign",
                        "ax25:vhf/Q2USR?pid=XYZ", "one byte in hexadecimal",
                        "ax25:vhf/Q2USR?path=A", "no option",
                        "ax25:vhf/Q2USR?via=A,B,C,D,E,F,G,H,I", "at most 8",
                        "ax25:vhf/N0NOD", "cannot call itself",
                        "ax25:vhf/Q2USR", "N0NOD is already connected to Q2USR")
                .forEach((address, words) -> {
                    String detail = script.node.dial(address).awaitClose().detail();
                    assertTrue(detail.contains(words), detail);
                });
    }

    @Test
    void aCloseDeliversFirstAndAnAbortDoesNot() {
        Script script = new Script();
        Terminal user = script.acceptV20();
        user.send("bye");
        user.close();
        script.expect("I s0 r0 P \"bye\"", "I s0 r0 P \"bye\"")
                .send("RR F r1")
                .expect("DISC P")
                .send("UA F");
        assertEquals(CloseReason.NORMAL, user.awaitClose());

        user = script.acceptV20();
        user.send("bye");
        script.next();
        user.connection().abort(CloseReason.NORMAL);
        assertEquals(List.of("DISC P"), script.listenFor(Duration.ofMillis(200)));
    }

    @Test
    void aCallWaitsForTheOldLinkToClose() {
        Script script = new Script();
        script.acceptV20().close();
        script.expect("DISC P").dial();
        script.expect("DISC P").send("UA F").expect("SABME P");
    }

    @Test
    void aRemovedPortEndsItsLinks() {
        Script script = new Script();
        Terminal user = script.acceptV20();
        script.node.removePort("vhf");
        assertEquals(CloseReason.unreachable("port vhf has been removed"), user.awaitClose());
    }

    @Test
    void aStoppingNodeDisconnects() {
        Pair pair = new Pair(1, 1200);
        pair.call();
        pair.a.shutDown();
        assertEquals(Optional.of(CloseReason.NORMAL), pair.answerer.accept().closeReason());
    }

    @Test
    void anAbortCutsShortACloseThatABusyStationHoldsUp() {
        Script script = new Script();
        Terminal user = script.acceptV20();
        user.send("bye");
        user.close();
        script.expect("I s0 r0 P \"bye\"").send("RNR F r0").expectSilence(5);
        user.connection().abort(CloseReason.NORMAL);
        assertEquals(List.of("DISC P"), script.listenFor(Duration.ofMillis(200)));
    }

    @Test
    void aCallerThatMissedTheAnswerMayTryAnotherPath() {
        Script script = new Script();
        Terminal first = script.acceptV20();
        Callsign digipeater = Callsign.parse("N0DIG");
        script.station.send(Frame.command(
                Script.NODE, Script.USER, List.of(new Hop(digipeater, true)), Handshake.poll(FrameType.SABM)));
        Frame answer = script.station.next();
        assertEquals("UA F", Script.show(answer, false));
        assertEquals(List.of(new Hop(digipeater, false)), answer.path());
        assertEquals(CloseReason.Kind.RESET, first.awaitClose().kind());
        assertEquals(
                "ax25:vhf/Q2USR?via=N0DIG",
                script.answerer.accept().connection().peer().toString());
    }

    @Test
    void aGreetingThatCrossesXidDoesNotBringASecond() {
        Pair pair = new Pair(1, 1200);
        List<RadioChannel.Sent> air = pair.channel.record();
        Terminal caller = pair.a.dial("ax25:vhf/N0BBB");
        caller.send("hello");
        Terminal called = pair.answerer.accept();
        called.send("Welcome\r");
        called.expect("hello");
        pair.world.runFor(Duration.ofMinutes(1));
        assertEquals(
                List.of(true, false),
                air.stream()
                        .map(RadioChannel.Sent::frame)
                        .filter(frame -> FrameType.of(frame.body().at(0)) == FrameType.XID)
                        .map(Frame::isCommand)
                        .toList());
    }

    @Test
    void aCallThatWaitsForTheOldLinkCanBeAborted() {
        Script script = new Script();
        script.acceptV20().close();
        Terminal caller = script.expect("DISC P").dial();
        caller.send("never sent");
        script.world.settle();
        caller.connection().abort(CloseReason.NORMAL);
        script.world.settle();
        assertEquals(Optional.of(CloseReason.NORMAL), caller.closeReason());
        script.send("UA F").expectSilence(60);
    }

    @Test
    void aCallThatWaitsForTheOldLinkStillDeliversWhatPrecededItsClose() {
        Script script = new Script(Map.of("v22", false));
        script.acceptV20().close();
        Terminal caller = script.expect("DISC P").dial();
        caller.send("note");
        caller.close();
        script.expect("DISC P").send("UA F").expect("SABM P").send("UA F");
        script.expect("I s0 r0 P \"note\"").send("RR F r1").expect("DISC P");
    }

    @Test
    void aCallAnsweredInAnothersNameMayComeAgainByAnotherPathButNotByTheSame() {
        Script script = new Script();
        String answer = "ax25:vhf/Q2USR?from=Q3FAR&answer=3f&via=";
        Terminal first = script.node.dial(answer + "N0NOD-1*").awaitOpen();
        assertEquals("Q3FAR>Q2USR,N0NOD-1*", script.station.next().header());
        assertEquals(
                CloseReason.Kind.REFUSED,
                script.node.dial(answer + "N0NOD-1*").awaitClose().kind());

        script.node.dial(answer + "N0NOD-1*,N0DIG").awaitOpen();
        assertEquals("Q3FAR>Q2USR,N0NOD-1*,N0DIG 73", script.station.next().toString());
        assertEquals(CloseReason.Kind.RESET, first.awaitClose().kind());
    }
}

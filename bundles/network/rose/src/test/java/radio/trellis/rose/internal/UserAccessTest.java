package radio.trellis.rose.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.rose.internal.engine.RoseSwitch;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Terminal;

class UserAccessTest {
    private static final Message DATAGRAM = new Message(Pid.IP, Bytes.hex("4500001400010000"));

    private final Line line = new Line(1, 9600);
    private final RadioChannel westAir = line.world.channel(9600);
    private final RadioChannel eastAir = line.world.channel(9600);
    private SimulatedNode user;
    private SimulatedNode friend;
    private Answerer answerer;

    private void start(boolean v22) {
        line.west.users(westAir).with("ipCall", "N0AAA-5").start();
        line.east.users(eastAir).start();
        user = Site.station(line.world, "Q2USR-7", westAir, v22);
        friend = Site.station(line.world, "Q3FRD-2", eastAir, v22);
        answerer = friend.listen("call:Q3FRD-2");
    }

    private Terminal call(String entry) {
        return user.dial("ax25:vhf/Q3FRD-2?frames=whole&via=" + entry + ",609010");
    }

    @ParameterizedTest(name = "version 2.2: {0}")
    @ValueSource(booleans = {false, true})
    void ipDatagramsOfEverySizeCrossThreeSwitchesWithLossAndUpdates(boolean v22) {
        start(v22);
        Terminal caller = call("N0AAA-3");
        Terminal called = answerer.accept();
        List.of(westAir, line.westTrunk, line.eastTrunk, eastAir).forEach(channel -> channel.loss(0.1));
        List<Message> sent = IntStream.concat(
                        IntStream.rangeClosed(250, 260), IntStream.iterate(20, size -> size <= 1500, size -> size + 37))
                .mapToObj(size -> new Message(Pid.IP, Site.noise(size, size)))
                .toList();
        assertEquals(1500, sent.get(sent.size() - 1).bytes().length());

        sent.forEach(caller::send);
        for (int count : List.of(10, 20, 30, sent.size())) {
            line.all().forEach(Site::start);
            line.world.runUntil(() -> called.messages().size() >= count);
        }

        assertEquals(sent, called.messages());
        assertEquals(List.of(), caller.messages());
        assertTrue(line.west.calls().matches("(?s).*3100201001/Q2USR-7 +3100609010/Q3FRD-2 +TCP/IP User.*"));
        assertTrue(line.east.calls().contains("TCP/IP User"));
    }

    @Test
    void textKeepsItsFrames() {
        start(true);
        Terminal caller = call("N0AAA-3");
        List<Message> sent = IntStream.of(1, 2, 3, 256, 4, 255, 5, 6)
                .mapToObj(size -> Message.stream(Site.noise(size, size)))
                .toList();
        sent.forEach(caller::send);
        Terminal called = answerer.accept();
        called.read(532);
        assertEquals(sent, called.messages());
        assertTrue(line.west.calls().contains("AX25L2 User on user"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"3100201001", "3020416001"})
    void theExitPathReversedCallsBack(String home) {
        line.middle.neighbours.set(0, Neighbour.of("trunk0", "N0AAA-3", home));
        line.middle.start();
        line.west.with("address", home);
        start(false);
        Terminal caller = call("N0AAA-3,3100");
        Terminal called = answerer.accept();
        Address back = called.connection().peer();
        assertEquals(
                "ax25:vhf/Q2USR-7?via=N0BBB-4," + (home.startsWith("3100") ? "201001" : "416001,3020"),
                back.toString());
        called.close();
        caller.awaitClose();
        line.assertNoCallIsLeft();

        Answerer atHome = user.listen("call:Q2USR-7");
        friend.dial(back.toString()).send("calling back\r");
        atHome.accept().expect("calling back\r");
    }

    @Test
    void aReliableCallIsClearedInSilenceWhenDataMayHaveBeenLost() {
        start(false);
        Terminal caller = call("N0AAA-3");
        Terminal called = answerer.accept();
        line.world.runFor(Duration.ofSeconds(10));

        line.middle.resetCalls();

        caller.awaitClose();
        called.awaitClose();
        assertEquals(Bytes.EMPTY, caller.received().concat(called.received()));
        assertTrue(line.west.causes().contains("data may have been lost"));
        line.assertNoCallIsLeft();
    }

    @Test
    void anUnreliableCallReportsAResetToBothUsersAndGoesOn() {
        start(false);
        Terminal caller = call("N0AAA-4");
        Terminal called = answerer.accept();
        caller.expect("*** Connecting Q3FRD-2 @ 3100,609010\r*** Connection done\r");

        line.middle.resetCalls();

        for (Terminal end : List.of(caller, called)) {
            end.expect("*** Call Reset ***\r*** 077A - Network congestion (by the sysop)\r");
        }
        caller.send("going on\r");
        called.expect("going on\r");
        line.middle.ask(running -> running.clear(running.connectedCalls().get(0)));
        caller.expect("*** Disconnected from Q3FRD-2\r*** 097A - A link is out of order (by the sysop)\r");
    }

    @Test
    void onceACallHasCarriedAnotherPidItGetsNoText() {
        start(false);
        Terminal caller = call("N0AAA-4");
        caller.expect("*** Connection done\r");
        assertOnlyDatagramsFollow(caller);
    }

    @Test
    void theCallsignForIpGivesAnUnreliableCallWithNoText() {
        start(false);
        assertOnlyDatagramsFollow(call("N0AAA-5"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Q2USR-7", "Q3FRD-2"})
    void soDoesAListedStationAtEitherEnd(String listed) {
        line.west.with("ipStations", new String[] {listed});
        start(false);
        assertOnlyDatagramsFollow(call("N0AAA-4"));
    }

    @Test
    void aStationThatIsAbsentIsReportedAndSoIsAnApplicationReached() {
        start(false);
        line.east.echoAt("call:N0BBS");
        user.dial("ax25:vhf/Q9OFF?via=N0AAA-4,609010").expect("*** 3900 - Remote Station does not answer\r");
        Terminal caller = user.dial("ax25:vhf/N0BBS?via=N0AAA-4,609010");
        caller.send("hello\r");
        caller.expect("done\rhello\r");
        assertEquals(1, line.east.ask(RoseSwitch::connectedCalls).size());
    }

    @Test
    void aUserWhoseCallIsGoneIsToldWithDm() {
        start(false);
        ScriptedStation stray = westAir.station();
        List<Hop> path = Hop.unused(List.of(Callsign.parse("N0AAA-3"), Callsign.parse("609010")));
        stray.send(Frame.command(Callsign.parse("Q3FRD"), Callsign.parse("Q4OLD"), path, Bytes.hex("10f041")));
        assertEquals("Q3FRD>Q4OLD,609010,N0AAA-3* 1f", stray.next().toString());
    }

    @Test
    void aUserWhoCallsAgainByAnotherPathGetsANewCallInPlaceOfTheOld() {
        start(false);
        line.west.echoAt("call:Q3FRD-2");
        ScriptedStation tnc = westAir.station();
        Callsign far = Callsign.parse("Q3FRD-2");
        Callsign own = Callsign.parse("Q4TNC");
        Function<String, List<Hop>> via =
                address -> Hop.unused(List.of(Callsign.parse("N0AAA-3"), Callsign.parse(address)));
        tnc.send(Frame.command(far, own, via.apply("609010"), Bytes.hex("3f")));
        assertEquals("Q3FRD-2>Q4TNC,609010,N0AAA-3* 73", tnc.next().toString());
        Terminal first = answerer.accept();
        line.west.start();

        tnc.listenFor(Duration.ofSeconds(1));
        tnc.send(Frame.command(far, own, via.apply("201001"), Bytes.hex("3f")));
        List<String> heard = tnc.listenFor(Duration.ofSeconds(2)).stream()
                .map(Frame::toString)
                .toList();
        assertTrue(heard.contains("Q3FRD-2>Q4TNC,201001,N0AAA-3* 73"), heard::toString);
        first.awaitClose();
        assertEquals(1, line.west.ask(RoseSwitch::connectedCalls).size());
        assertTrue(line.west.calls().contains("3100201001/Q3FRD-2"), line.west::calls);
    }

    @Test
    void callsAndDatagramsAreTakenOnTheUserPortsAlone() {
        start(false);
        RadioChannel otherAir = line.world.channel(9600);
        line.west.node.port("other", otherAir);
        otherAir.station().sendUi("Q4OUT>CQ,N0AAA-3,609010:hello");
        assertEquals(
                CloseReason.Kind.TIMED_OUT,
                Site.station(line.world, "Q4OUT", otherAir, false)
                        .dial("ax25:vhf/Q3FRD-2?via=N0AAA-3,609010")
                        .awaitClose()
                        .kind());
        assertEquals(0, line.west.counter("calls connected") + line.west.counter("datagrams sent"));
        call("N0AAA-3");
        assertEquals(
                Optional.of(user.call()), answerer.accept().connection().peer().callsign());
    }

    private void assertOnlyDatagramsFollow(Terminal caller) {
        Terminal called = answerer.accept();
        caller.send(DATAGRAM);
        called.read(DATAGRAM.bytes().length());
        line.middle.resetCalls();
        line.world.runFor(Duration.ofMinutes(1));
        called.send(DATAGRAM);
        called.close();
        caller.awaitClose();
        assertEquals(List.of(DATAGRAM), called.messages());
        assertEquals(DATAGRAM.bytes(), caller.drain());
    }

    @ParameterizedTest(name = "cleared again: {0}")
    @ValueSource(booleans = {false, true})
    @Limit("rose: A cleared call's last data")
    void aCallEndsThoughItsUserTakesNoneOfItsLastData(boolean clearedAgain) {
        start(false);
        Terminal caller = call("N0AAA-3");
        Terminal called = answerer.accept();
        caller.connection().pause();
        called.send(Site.noise(60_000, 1));
        line.world.runFor(Duration.ofMinutes(5));
        long id = line.west.ask(RoseSwitch::connectedCalls).get(0);
        line.west.ask(running -> running.clear(id));
        line.world.runFor(Duration.ofMinutes(1));
        assertTrue(line.west.calls().contains("clearing"), line.west::calls);

        if (clearedAgain) {
            line.west.ask(running -> running.clear(id));
        } else {
            line.west.start();
            line.world.runFor(Duration.ofMinutes(10));
        }
        line.assertNoCallIsLeft();
    }
}

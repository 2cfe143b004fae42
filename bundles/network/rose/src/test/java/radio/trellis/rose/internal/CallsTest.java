package radio.trellis.rose.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Reset;
import radio.trellis.api.frame.FrameType;
import radio.trellis.rose.internal.engine.RoseSwitch;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class CallsTest {
    private static final String RESETS = "?resets=yes";

    @Test
    void aCallCrossesThreeSwitchesAndItsLastDataComesBeforeItsEnd() {
        Line line = new Line(1, 9600);
        Answerer bbs = line.east.node.listen("call:N0BBS");
        Terminal caller = line.west.node.dial(Line.TO_BBS + "?from=Q2USR-7").awaitOpen();
        Terminal called = bbs.accept();
        assertEquals("rose:3100201001/Q2USR-7", called.connection().peer().toString());
        assertEquals(Line.TO_BBS, caller.connection().peer().toString());

        Bytes file = Site.noise(40_000, 1);
        called.send(file);
        called.close();

        assertEquals(CloseReason.NORMAL, caller.awaitClose());
        assertEquals(file, caller.received());
        assertEquals(CloseReason.NORMAL, called.awaitClose());
        line.assertNoCallIsLeft();
    }

    @Test
    void everyMessageKeepsItsPidAndItsBoundaries() {
        Line line = new Line(2, 0);
        line.east.echoAt("call:N0BBS");
        List<Message> sent = new ArrayList<>();
        for (int length : List.of(0, 1, 253, 254, 256, 257, 258, 259, 506, 507, Message.MAX_LENGTH)) {
            sent.add(Message.stream(Site.noise(length, length)));
            sent.add(new Message(Pid.IP, Site.noise(length, length)));
        }
        IntStream.range(0, 256).forEach(pid -> sent.add(new Message(pid, Bytes.of(0x7F, pid))));

        Terminal caller = line.west.node.dial(Line.TO_BBS);
        sent.forEach(caller::send);

        line.world.runUntil(() -> caller.messages().size() >= sent.size());
        assertEquals(sent, caller.messages());
    }

    @Test
    void aReaderThatStopsHoldsUpItsOwnSenderAndNobodyElse() {
        Line line = new Line(3, 0);
        Answerer bbs = line.east.node.listen("call:N0BBS");
        line.east.echoAt("call:N0ECHO");
        Terminal caller = line.west.node.dial(Line.TO_BBS);
        Terminal called = bbs.accept();
        called.connection().pause();
        Bytes file = Site.noise(400_000, 3);
        caller.send(file);
        line.world.runFor(Duration.ofMinutes(30));
        assertFalse(caller.connection().isWritable());

        Terminal other = line.west.node.dial("rose:609010/N0ECHO");
        other.send("still here");
        other.expect("still here");

        called.connection().resume();
        assertEquals(file, called.read(file.length()));
    }

    @Test
    void aResetReachesBothEndsThatAskedForItInOrderWithTheData() {
        Line line = new Line(4, 9600);
        Answerer bbs = line.east.node.listen("rose:N0BBS" + RESETS);
        Terminal caller = line.west.node.dial(Line.TO_BBS + RESETS);
        Terminal called = bbs.accept();
        List<Message> sent = IntStream.range(0, 40)
                .mapToObj(i -> Message.stream(Site.noise(1000, i)))
                .toList();
        sent.forEach(caller::send);
        line.world.runUntil(() -> called.messages().size() == 5);

        line.middle.resetCalls();
        line.world.runUntil(() -> called.messages().contains(sent.get(39)));

        Reset reset = new Reset(7, 122, "077A - Network congestion (by the sysop)");
        assertEquals(List.of(new Terminal.Break(reset, 0)), caller.resets());
        assertEquals(
                List.of(reset),
                called.resets().stream().map(Terminal.Break::reset).toList());
        int before = called.resets().get(0).messagesBefore();
        int after = called.messages().size() - before;
        assertTrue(before + after < sent.size(), "something was dropped");
        assertEquals(sent.subList(0, before), called.messages().subList(0, before));
        assertEquals(sent.subList(40 - after, 40), called.messages().subList(before, before + after));
        assertTrue(line.west.causes().contains("Network congestion (by the sysop)"));
    }

    @Test
    void anApplicationCanAskForAReset() {
        Line line = new Line(5, 0);
        Answerer bbs = line.east.node.listen("call:N0BBS" + RESETS);
        Terminal caller = line.west.node.dial(Line.TO_BBS + RESETS).awaitOpen();
        caller.connection().reset(new Reset(0, 250, "resynchronising"));
        caller.send("after");

        Terminal called = bbs.accept();
        called.expect("after");
        assertEquals(250, called.resets().get(0).reset().diagnostic());
        assertEquals(List.of(), caller.resets());
    }

    @Test
    void anEndThatDidNotAskForResetsIsClosedWithNoGapInWhatItGot() {
        Line line = new Line(6, 9600);
        Answerer bbs = line.east.node.listen("call:N0BBS");
        Terminal caller = line.west.node.dial(Line.TO_BBS + RESETS);
        Terminal called = bbs.accept();
        Bytes file = Site.noise(60_000, 6);
        caller.send(file);
        called.read(5000);

        line.middle.resetCalls();

        assertEquals(CloseReason.Kind.RESET, called.awaitClose().kind());
        assertEquals(CloseReason.Kind.RESET, caller.awaitClose().kind());
        assertTrue(file.startsWith(called.received()));
        line.assertNoCallIsLeft();
    }

    @Test
    void aCallThatFailsSaysWhy() {
        Line line = new Line(7, 0);
        Map.of(
                        "rose:3100777777/N0BBS",
                                CloseReason.unreachable("0D00 - No Route Opened for address specified"),
                        "rose:2080175502/N0BBS",
                                CloseReason.unreachable("0D00 - No Route Opened for address specified"),
                        "rose:3100609010/N0BBS", CloseReason.timedOut("3900 - Remote Station does not answer"),
                        "rose:3100609010/DGRAM", CloseReason.refused("0B00 - Access barred"),
                        "rose:31006/N0BBS",
                                CloseReason.unreachable(
                                        "'31006' is not a ROSE address: use ten digits, such as 3100609010"))
                .forEach((address, reason) ->
                        assertEquals(reason, line.west.node.dial(address).awaitClose()));
        line.assertNoCallIsLeft();
    }

    @Test
    void anAddressAloneReachesThePromptThereAndTheSwitchsOwnAddressStaysHere() {
        Line line = new Line(8, 0);
        line.east.echoAt("call:N0BBB");
        line.west.echoAt("call:N0BBS");
        for (String address : List.of("rose:3100609010", "rose:609010/N0BBB-3", "rose:201001/N0BBS")) {
            Terminal caller = line.west.node.dial(address);
            caller.send("hello");
            caller.expect("hello");
            caller.close();
            assertEquals(CloseReason.NORMAL, caller.awaitClose());
        }
        line.assertNoCallIsLeft();
    }

    @Test
    void aTrunkThatFailsClearsItsCallsAtBothEnds() {
        Line line = new Line(9, 9600);
        Answerer bbs = line.east.node.listen("call:N0BBS");
        Terminal caller = line.west.node.dial(Line.TO_BBS).awaitOpen();
        line.eastTrunk.loss(1);
        caller.send("anyone?");

        assertEquals(CloseReason.failed("0900 - A link is out of order"), caller.awaitClose());
        assertEquals(CloseReason.Kind.FAILED, bbs.accept().awaitClose().kind());
        line.assertNoCallIsLeft();

        line.eastTrunk.loss(0);
        line.west.node.dial(Line.TO_BBS).awaitOpen();
    }

    @Test
    void alternatesAreTriedAfterADeadLinkADeadEndAndALoop() {
        Simulation world = new Simulation(10);
        Site home = new Site(world, "N0AAA", "3100201001");
        Site stub = new Site(world, "N0STB", "3100300000");
        Site ringOne = new Site(world, "N0ONE", "3100400001");
        Site ringTwo = new Site(world, "N0TWO", "3100400002");
        Site far = new Site(world, "N0BBB", "3100609010");
        Site.join(home, "3", far, "3", 0);
        home.neighbour(world.channel(0), "N0DED-3", "310060901");
        Site.join(home, "31006090", stub, "3100201", 0);
        Site.join(home, "3100609", ringOne, "3100201", 0);
        Site.join(ringOne, "3100609", ringTwo, "3100201", 0);
        Site.join(ringTwo, "3100609", home, "3100400", 0);
        List.of(home, stub, ringOne, ringTwo, far).forEach(Site::start);
        far.echoAt("call:N0BBS");

        Terminal caller = home.node.dial(Line.TO_BBS);
        caller.send("typed ahead");
        caller.expect("typed ahead");

        assertEquals(
                List.of("n0one-3 #50 0D78", "n0stb-3 #50 0D00", "n0ded-3 0900"),
                home.ask(RoseSwitch::causes).rows().stream()
                        .filter(row -> row.get(1).equals("retry"))
                        .map(row -> row.get(3) + " " + row.get(4).substring(0, 4))
                        .toList());
        assertEquals(
                List.of("n0stb-3", "n0one-3", "n0bbb-3", "n0ded-3"),
                home.ask(running -> running.routes("609010")).rows().stream()
                        .map(row -> row.get(1))
                        .toList());
    }

    @Test
    void aThousandCallsShareOneTrunkThoughBothEndsDialAtOnce() {
        Simulation world = new Simulation(11);
        Site west = new Site(world, "N0AAA", "3100201001");
        Site east = new Site(world, "N0BBB", "3100609010");
        Site.join(west, "3", east, "3", 0).delay(Duration.ofMillis(20), Duration.ZERO);
        List<Terminal> callers = new ArrayList<>();
        for (Site site : List.of(west, east)) {
            site.start().echoAt("call:N0BBS");
        }
        for (int i = 0; i < 500; i++) {
            callers.add(west.node.dial(Line.TO_BBS));
            callers.add(east.node.dial("rose:3100201001/N0BBS"));
        }
        callers.forEach(Terminal::awaitOpen);
        assertEquals(1000, west.counter("calls"));
        assertEquals(1, west.node.counter("ax25", "links"));
        assertTrue(west.counter("call collisions") > 0);

        west.start();
        IntStream.range(0, 1000).forEach(i -> callers.get(i).send(Site.noise(600, i)));
        IntStream.range(0, 1000)
                .forEach(i -> assertEquals(Site.noise(600, i), callers.get(i).read(600)));
        callers.forEach(Terminal::close);
        world.runUntil(() -> west.counter("calls") + east.counter("calls") == 0);
    }

    @Test
    void anIdleCallSendsNoPacketAndAnIdleTrunkCloses() {
        Line line = new Line(12, 0);
        line.east.echoAt("call:N0BBS");
        Terminal caller = line.west.node.dial(Line.TO_BBS).awaitOpen();
        line.world.runFor(Duration.ofMinutes(1));

        List<RadioChannel.Sent> heard = line.westTrunk.record();
        line.world.runFor(Duration.ofHours(1));
        assertTrue(
                heard.stream().allMatch(sent -> FrameType.of(sent.frame().body().at(0)) == FrameType.RR));
        assertTrue(
                heard.size() <= 4 * 12,
                () -> heard.size() + " frames, more than each end's poll and its answer every 5 min");

        caller.close();
        line.world.runFor(Duration.ofMinutes(16));
        assertEquals(0, line.middle.node.counter("ax25", "links"));
    }

    @Test
    void aStepOfTheDateEndsNoCallAndNoTrunk() {
        Line line = new Line(14, 0);
        line.east.echoAt("call:N0BBS");
        Terminal caller = line.west.node.dial(Line.TO_BBS).awaitOpen();
        for (int days : List.of(200, -400)) {
            line.world.stepWallClock(Duration.ofDays(days));
            line.world.runFor(Duration.ofMinutes(1));
            caller.send("day " + days);
            caller.expect("day " + days);
        }
        assertTrue(line.west.calls().matches("(?s).* connected +2m.*"), line.west::calls);
    }

    @Test
    void aTrunkThatIsKeptOpenComesBackWithNoCall() {
        Line line = new Line(13, 0);
        Neighbour plain = line.west.neighbours.get(0);
        line.west.neighbours.set(0, new Neighbour("mid", plain.port(), plain.call(), List.of(), plain.routes(), true));
        line.westTrunk.loss(1);
        line.west.start();
        line.world.runUntil(() -> line.west.counter("trunk failures") == 2);
        line.westTrunk.loss(0);
        line.world.runFor(Duration.ofHours(1));
        assertEquals(
                List.of(List.of("mid", "trunk0/N0MID-3", "0", "up")),
                line.west.ask(RoseSwitch::neighbours).rows());
    }

    @Test
    void anAbortCutsShortACloseThatTheReaderHoldsUp() {
        Line line = new Line(3, 0);
        Answerer bbs = line.east.node.listen("call:N0BBS");
        Terminal caller = line.west.node.dial(Line.TO_BBS).awaitOpen();
        bbs.accept().connection().pause();
        caller.send(new Message(Pid.IP, Site.noise(10_000, 1)));
        caller.send(new Message(Pid.IP, Site.noise(60_000, 2)));
        caller.close();
        line.world.runFor(Duration.ofMinutes(1));
        line.west.start();
        line.world.runFor(Duration.ofMinutes(1));
        assertTrue(line.west.calls().contains("clearing"), line.west::calls);

        caller.connection().abort(CloseReason.NORMAL);
        line.world.runFor(Duration.ofSeconds(10));
        assertTrue(caller.closeReason().isPresent());
        assertEquals(0, line.west.counter("calls"));
    }
}

package radio.trellis.agwpe.internal.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.agwpe.internal.server.Bench.random;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Terminal;

class LinksTest {
    private static final String APP = "N0APP-1";
    private static final String BBS = "Q2BBS";

    private final Bench bench = new Bench(9600, Ax25Settings.defaults());
    private final SimulatedNode neighbour = bench.neighbour(BBS, bench.air);
    private final Answerer bbs = neighbour.listen("call:" + BBS);
    private final Program program = bench.program();

    @Test
    void aCallerReachesTheProgramThatRegisteredOnWhicheverPort() {
        RadioChannel uhf = bench.world.channel(9600);
        bench.node.port("uhf", uhf);
        assertTrue(program.register("n0app-1"));
        bench.upgrade();
        Terminal caller =
                bench.neighbour("Q2USR", uhf).dial("ax25:radio/" + APP).awaitOpen();
        assertEquals(
                new AgwFrame(1, 'C', 0, "Q2USR", "n0app-1", Bytes.latin1("*** CONNECTED To Station Q2USR\r\0")),
                program.next('C'));
        caller.send(new Message(Pid.NETROM, Bytes.of(1, 2)));
        assertEquals(new AgwFrame(1, 'D', Pid.NETROM, "Q2USR", "n0app-1", Bytes.of(1, 2)), program.next('D'));
        assertEquals(
                List.of("uhf", APP, "Q2USR", "connected", "0"),
                bench.server().links().rows().get(0).subList(1, 6));
    }

    @Test
    void aCallsignHasOneOwnerUntilItIsGivenUp() {
        bench.node.listen("call:N0NOD");
        Program other = bench.program();
        assertTrue(program.register(APP));
        assertFalse(other.register(APP));
        assertFalse(other.register("N0NOD"));
        assertFalse(other.register("not a call"));

        program.send('x', APP, "").take();
        assertNotEquals(
                CloseReason.Kind.NORMAL,
                neighbour.dial("ax25:radio/" + APP).awaitClose().kind());
        assertTrue(other.register(APP));
        other.socket.close();
        bench.world.settle();
        assertTrue(program.register(APP));
    }

    @Test
    void theOutstandingCountIsTrueInEitherOrder() {
        program.register(APP);
        neighbour.dial("ax25:radio/" + APP).awaitOpen();
        bench.world.runFor(Duration.ofSeconds(5));
        program.send('D', APP, BBS, random(100 * 256));
        assertEquals(100, program.outstanding(APP, BBS));
        assertEquals(100, program.outstanding(BBS, APP));
        assertEquals(0, bench.program().outstanding(APP, BBS));
        bench.world.runFor(Duration.ofMinutes(1));
        assertEquals(0, program.outstanding(BBS, APP));
    }

    @Test
    void aNewLinkStartsWithNothingOutstanding() {
        Terminal far = call();
        bench.air.drop(sent -> FrameType.of(sent.frame().body().at(0)) == FrameType.I);
        program.send('D', APP, BBS, Bytes.latin1("never acknowledged"));
        assertEquals(1, program.outstanding(APP, BBS));
        far.close();
        program.next('d');
        call();
        assertEquals(0, program.outstanding(APP, BBS));
    }

    @Test
    void muchDataAtOnceArrivesWholeBeforeTheHangUpThroughUpgrades() {
        Terminal far = call();
        Bytes up = random(300_000);
        Bytes down = random(20_000);
        program.send('D', APP, BBS, up);
        far.send(down);
        for (int i = 0; i < 20; i++) {
            bench.world.runFor(Duration.ofSeconds(7));
            bench.upgrade();
        }
        assertEquals(down, program.read(down.length()));
        program.send('d', APP, BBS).socket.close();
        bench.world.runFor(Duration.ofSeconds(1));
        bench.upgrade();
        far.awaitClose();
        assertEquals(up, far.received());
        bench.world.runUntil(() -> bench.counter("clients") == 0);
    }

    @Test
    void aStalledLinkHoldsUpNeitherTheOthersNorTheQueries() {
        call().connection().pause();
        Answerer second = neighbour.listen("call:Q2BBS-2");
        program.send('D', APP, BBS, random(900_000)).send('C', APP, "Q2BBS-2").next('C');
        program.send('D', APP, "Q2BBS-2", Bytes.latin1("hello"));
        second.accept().expect("hello");
        assertTrue(program.outstanding(APP, BBS) > 3000);
    }

    @Test
    void aSlowProgramHoldsTheStationOffAndOneThatHasStoppedIsShed() {
        Terminal far = call();
        Bytes data = random(60_000);
        program.socket.connection().pause();
        far.send(data);
        bench.world.runFor(Duration.ofSeconds(100));
        assertTrue(far.connection().outstanding() > 0);
        program.socket.connection().resume();
        assertEquals(data, program.read(data.length()));

        program.socket.connection().pause();
        far.send(data);
        far.awaitClose();
        assertEquals(1, bench.counter("clients shed"));
    }

    @Test
    void aSecondHangUpOrAVanishedProgramDoesNotWaitForTheData() {
        Terminal far = call();
        program.send('D', APP, BBS, random(500_000))
                .send('d', APP, BBS)
                .send('d', BBS, APP)
                .next('d');
        far.awaitClose();
        Terminal again = call();
        program.send('D', APP, BBS, random(500_000)).socket.close();
        again.awaitClose();
        assertTrue(far.receivedLength() + again.receivedLength() < 100_000);
    }

    @Test
    void aCallCanBeCancelledAndAStationCalledAgainAtOnce() {
        program.send('C', APP, "Q2GONE").send('d', APP, "Q2GONE");
        assertEquals("*** DISCONNECTED From Station Q2GONE\r\0", program.nextText('d'));

        call();
        program.send('d', APP, BBS).send('C', APP, BBS).take();
        bench.upgrade();
        bbs.accept().send("again");
        bench.world.runFor(Duration.ofSeconds(10));
        assertEquals(
                List.of('d', 'C', 'D'),
                program.take().stream().map(AgwFrame::kind).toList());
    }

    @Test
    void aStationThatStartsAfreshEndsItsOldLinkFirst() {
        program.register(APP);
        ScriptedStation station = bench.air.station();
        Frame sabm = Frame.command(Callsign.parse(APP), Callsign.parse("Q2USR"), List.of(), Bytes.of(0x3F));
        station.send(sabm);
        program.next('C');
        station.send(Frame.command(sabm.destination(), sabm.source(), List.of(), Bytes.of(0x10, 0xF0, 'a')));
        program.next('D');
        bench.world.runFor(Duration.ofSeconds(20));
        station.send(sabm);
        bench.world.runFor(Duration.ofSeconds(2));
        assertEquals(
                List.of('d', 'C'), program.take().stream().map(AgwFrame::kind).toList());
    }

    @Test
    void programsReachEachOtherWithoutTheRadioAndPatSeesItsWriteQueued() {
        List<RadioChannel.Sent> onAir = bench.air.record();
        // An application may have any name without a dot.
        bench.node.listen("local:agwpe-N0APP-2");
        Program other = bench.program();
        other.register("N0APP-2");
        program.send('C', APP, "N0APP-2").next('C');
        assertEquals(APP, other.next('C').from());

        assertEquals(0, program.outstanding(APP, "N0APP-2"));
        program.send('D', APP, "N0APP-2", Bytes.latin1("hello"));
        assertEquals("hello", other.nextText('D'));
        assertEquals(1, program.outstanding(APP, "N0APP-2"));
        assertEquals(0, program.outstanding(APP, "N0APP-2"));
        assertEquals(List.of(), onAir);
    }

    @Test
    void aBurstOfTextIsMergedAndPacedForPatAndAllComesBeforeTheEnd() {
        Answerer mailbox = bench.node.listen("call:N0NOD-8");
        program.send('C', APP, "N0NOD-8").next('C');
        Terminal far = mailbox.accept();
        Bytes data = random(50 * 100);
        IntStream.range(0, 50).forEach(i -> far.send(data.slice(100 * i, 100 * i + 100)));
        far.close();
        for (int from = 0; from < data.length(); from += Pacer.MAX_TEXT) {
            assertEquals(List.of(), program.take());
            bench.upgrade();
            long before = bench.world.now();
            assertEquals(
                    data.slice(from, Math.min(data.length(), from + Pacer.MAX_TEXT)),
                    program.next('D').data());
            assertEquals(Bench.PACE.toNanos(), bench.world.now() - before);
        }
        assertEquals(List.of('d'), program.take().stream().map(AgwFrame::kind).toList());
    }

    @Test
    void aWireThatOutrunsThePaceIsHeldOffAndLosesNothing() {
        Bench wired = new Bench(0, Ax25Settings.defaults());
        Program reader = wired.program();
        reader.register(APP);
        Terminal far = wired.neighbour(BBS, wired.air).dial("ax25:radio/" + APP).awaitOpen();
        long start = wired.world.now();
        Bytes data = random(50 * Pacer.MAX_TEXT);
        far.send(data);
        assertEquals(data, reader.read(data.length()));
        assertTrue(wired.world.now() - start <= 60 * Bench.PACE.toNanos());
    }

    @Test
    void thousandsOfLinksThatEndAtOnceDoNotOverflowTheirProgram() {
        program.register(APP);
        List<Terminal> callers = IntStream.range(0, 3000)
                .mapToObj(i -> bench.node
                        .dial(Calls.withinServer(Callsign.parse(APP)) + "?from=Q" + i)
                        .awaitOpen())
                .toList();
        callers.forEach(Terminal::close);
        assertEquals(2 * callers.size(), program.take().size());
        assertEquals(0, bench.counter("clients shed"));
    }

    private Terminal call() {
        assertEquals(
                "*** CONNECTED With Station Q2BBS\r\0",
                program.send('C', APP, BBS).nextText('C'));
        return bbs.accept();
    }

    @Test
    void theLongestMessageReachesTheProgram() {
        Answerer mailbox = bench.node.listen("call:N0NOD-8");
        program.send('C', APP, "N0NOD-8").next('C');
        Bytes data = random(Message.MAX_LENGTH);
        mailbox.accept().send(new Message(Pid.IP, data));
        Bytes expected = new AgwFrame(0, 'D', Pid.IP, "N0NOD-8", APP, data).encode();
        assertEquals(expected, program.socket.read(expected.length()));
    }
}

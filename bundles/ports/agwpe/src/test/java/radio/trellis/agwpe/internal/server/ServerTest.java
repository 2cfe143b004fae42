package radio.trellis.agwpe.internal.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.agwpe.internal.server.Bench.LOGIN;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.agwpe.internal.wire.Login;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Port;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.testkit.Checks;
import radio.trellis.testkit.Logs;
import radio.trellis.testkit.ScriptedStation;

class ServerTest {

    private final Bench bench = new Bench(9600, Ax25Settings.defaults());
    private final ScriptedStation station = bench.air.station();

    @Test
    void describesItsPortsInTheOrderOfTheFile() {
        bench.node.port("hf", bench.world.channel(1200));
        station.sendUi("Q2USR>CQ:hello");
        bench.world.runFor(Duration.ofSeconds(1));
        Program program = bench.program();
        assertEquals("2;Port1 vhf;Port2 hf;\0", program.send('G').nextText('G'));
        assertEquals(
                Bytes.hex("03ff0a003f0a3f00 15000000"),
                program.send('g').next('g').data());
        assertEquals(
                Bytes.hex("00ff1e003f0a0800 00000000"),
                program.send(AgwFrame.of(1, 'g', Bytes.EMPTY)).next('g').data());
        assertEquals(
                12,
                program.send(AgwFrame.of(9, 'g', Bytes.EMPTY)).next('g').data().length());
        assertEquals(
                AgwFrame.u32(2),
                program.send('M', "N0APP", "CQ")
                        .send('M', "N0APP", "CQ")
                        .send('y')
                        .next('y')
                        .data());
        bench.world.runFor(Duration.ofMinutes(2));
        assertEquals(AgwFrame.u32(0), program.send('g').next('g').data().slice(8));
    }

    @Test
    void theHeardListIsAlwaysTwentyFrames() {
        station.sendUi("Q2USR>CQ:first");
        bench.world.runFor(Duration.ofMinutes(61));
        station.sendUi("Q2USR>CQ:last");
        bench.world.runFor(Duration.ofSeconds(1));
        List<AgwFrame> heard = bench.program().send('H').take();
        assertEquals(20, heard.size());
        assertEquals(
                Bytes.latin1("Q2USR Thu,01Jan2026 00:00:00  Thu,01Jan2026 01:01:00\0")
                        .concat(Bytes.hex(
                                "ea07 0100 0400 0100 0000 0000 0000 0000 ea07 0100 0400 0100 0100 0100 0000 0000")),
                heard.get(0).data());
        assertEquals(0, heard.get(1).data().at(0));
    }

    @Test
    void programsSeeEachOthersTransmissionsAsTextAndRawOnlyIfShared() {
        Program watcher = bench.program().send('m').send('k');
        Program sender = bench.program().send('M', "N0APP", "CQ", Bytes.latin1("hi"));
        assertEquals(
                List.of(new AgwFrame(
                        0,
                        'T',
                        0,
                        "N0APP",
                        "CQ",
                        Bytes.latin1(" 1:Fm N0APP To CQ <UI pid=F0 Len=2 >[00:00:00]\rhi\r\0"))),
                watcher.take());

        bench.reconfigure(new ServerSettings(
                Bench.LISTEN, Bench.OPEN.allow(), Optional.empty(), true, true, Bench.PACE, Bench.OPEN.zone()));
        sender.send('M', "N0APP", "CQ");
        assertEquals(
                List.of('K', 'T'), watcher.take().stream().map(AgwFrame::kind).toList());
        assertEquals(List.of(), sender.take());
    }

    @Test
    void theMonitorNamesXidAndFollowsModulo128AcrossAnUpgrade() {
        Program watcher = bench.program().send('m');
        station.send(fromUser("af"));
        station.send(fromUser("7f"));
        assertTrue(watcher.nextText('S').contains("<XID>"));
        assertTrue(watcher.nextText('S').contains("<SABME P>"));
        bench.upgrade();
        station.send(fromUser("28 15 f0 6869"));
        assertTrue(watcher.nextText('I').contains("<I P R10 S20 pid=F0 Len=2 >"));
    }

    @Property(seed = "1", tries = 100)
    void noRequestOrFrameBreaksTheServer(
            @ForAll @IntRange(max = 19) int kind,
            @ForAll @IntRange(max = 1) int port,
            @ForAll boolean named,
            @ForAll byte[] data) {
        Program program = bench.program().send('m').send('k');
        station.send(fromUser(data.length == 0 ? "00" : Bytes.copyOf(data).toHex()));
        program.send(new AgwFrame(
                port,
                "PRGgXxmkKMVCvcDdyYH?".charAt(kind),
                0,
                named ? "N0APP" : "\u001b[2J",
                "N0FAR",
                Bytes.copyOf(data)));
        bench.world.runFor(Duration.ofSeconds(1));
        assertEquals(8, program.send('R').next('R').data().length());
        program.socket.close();
    }

    @Test
    void badRequestsAreCountedAndOnlyAStreamThatIsNotAgwpeIsDropped() {
        Program program = bench.program();
        program.send('M', "N0APP", "TOOLONGCALL")
                .send('V', "N0APP", "CQ", Bytes.of(2, 65))
                .send('K')
                .send('D', "N0APP", "N0FAR");
        program.send(new AgwFrame(7, 'C', 0, "N0APP", "N0FAR", Bytes.EMPTY)).send('z');
        assertEquals("*** DISCONNECTED From Station N0FAR\r\0", program.nextText('d'));
        assertEquals(5, bench.counter("bad input"));
        assertEquals(1, bench.counter("frames skipped"));
        assertEquals(List.of(), station.listenFor(Duration.ofSeconds(5)));

        program.socket.send("GET / HTTP/1.1\r\nHost: localhost:8000\r\n\r\n");
        program.socket.awaitClose();
        assertEquals(0, bench.counter("clients"));
    }

    @Test
    void ofManyMonitorsOnlyTheOneThatStopsReadingIsShed() {
        List<Program> programs = IntStream.range(0, 8)
                .mapToObj(i -> bench.program().send('k').send('m'))
                .toList();
        programs.get(0).socket.connection().pause();
        IntStream.range(0, 500).forEach(i -> station.sendUi("Q2USR>CQ:" + "x".repeat(250)));
        List<String> log = Logs.during(() -> bench.world.runFor(Duration.ofSeconds(118)));

        assertTrue(
                log.stream()
                        .anyMatch(
                                line -> line.matches(".*tcp:127.0.0.1:\\d+ has stopped reading, with 256 KiB waiting")),
                log.toString());
        programs.stream()
                .skip(1)
                .forEach(program -> assertEquals(1000, program.take().size()));
        assertEquals(1, bench.counter("clients shed"));
        assertEquals(7, bench.counter("clients"));
    }

    @Test
    void framesThatWaitForAPortDoNotGoOutOnAnotherThatTakesItsNumber() {
        Program program = bench.program();
        IntStream.range(0, 100).forEach(i -> program.send('M', "N0APP", "CQ", Bench.random(250)));
        program.take();

        bench.node.removePort("vhf");
        Port uhf = bench.node.port("uhf", bench.world.channel(9600));
        bench.world.runFor(Duration.ofMinutes(1));

        assertEquals(1, uhf.number());
        assertEquals(0, uhf.counters().framesSent());
        assertTrue(bench.counter("frames not sent") > 0);
    }

    @Test
    void nothingIsServedBeforeTheLoginWhichMaySpanAnUpgrade() {
        bench.requireLogin(LOGIN, true);
        Program program = bench.programAt("192.0.2.7").send('R').send('M', "N0APP", "CQ");
        Bytes rest = LOGIN.orElseThrow()
                .toFrame()
                .encode()
                .concat(AgwFrame.of(0, 'G', Bytes.EMPTY).encode())
                .concat(AgwFrame.of(0, 'R', Bytes.EMPTY).encode());
        program.socket.send(rest.slice(0, 100));
        assertEquals(List.of(), station.listenFor(Duration.ofSeconds(5)));
        bench.upgrade();
        program.socket.send(rest.slice(100, rest.length() - 5));
        program.socket.send(rest.slice(rest.length() - 5));
        assertEquals(
                List.of('G', 'R'), program.take().stream().map(AgwFrame::kind).toList());

        bench.upgrade();
        bench.world.runFor(Lobby.PATIENCE);
        assertTrue(program.register("N0APP"));
        bench.requireLogin(Login.of("pat", "changed"), true);
        assertEquals("the login has changed", program.socket.awaitClose().detail());
    }

    @Test
    void thisMachineCanBeExemptFromTheLoginAndOthersNeedALoginOrTheList() {
        assertEquals(
                "it is not in 'allow'",
                bench.programAt("192.0.2.7").socket.awaitClose().detail());
        bench.requireLogin(LOGIN, false);
        assertTrue(bench.program().register("N0APP"));
        assertEquals(List.of(), bench.programAt("192.0.2.7").send('R').take());

        bench.reconfigure(new ServerSettings(
                Bench.LISTEN,
                AllowList.parse(List.of("192.0.2.9")),
                Optional.empty(),
                true,
                false,
                Bench.PACE,
                Bench.OPEN.zone()));
        assertTrue(bench.programAt("192.0.2.9").register("N0APP-1"));

        String open = "[agwpe-server]\nlisten = 0.0.0.0:8000\n";
        assertEquals(1, Checks.problems(new ServerCheck(), open).size());
        assertEquals(List.of(), Checks.problems(new ServerCheck(), open + "user = pat\npassword = secret"));
    }

    private static Frame fromUser(String body) {
        return Frame.command(Callsign.parse("Q2BBS"), Callsign.parse("Q2USR"), List.of(), Bytes.hex(body));
    }
}

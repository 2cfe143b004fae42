package radio.trellis.prompt.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.prompt.internal.Hill.NAME;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.frame.Frame;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.Terminal;

class OnwardCallTest {
    private final Hill hill;
    private final Terminal user;

    OnwardCallTest(@TempDir Path home) {
        hill = new Hill(home);
        user = hill.caller("Q2USR-2");
    }

    @Test
    void connectsWithTheSsidInvertedAndPassesOnWhatWasTypedAhead() {
        user.send("c 2 n0bbs via n0dig, n0two\r");
        user.send("\nhello\r\nhal");
        Circuit call = hill.nextCall();
        assertEquals("call:Q2USR-13 ax25:uhf/N0BBS?via=N0DIG,N0TWO", call.local() + " " + call.peer());
        hill.upgrade();
        user.send("f\r");
        Terminal bbs = hill.answer(call);
        bbs.send("hi\r");
        assertEquals(NAME + "Connected to N0BBS\rhi\r", user.expect("hi\r"));
        assertEquals("hello\r\nhalf\r", bbs.expect("half\r"));
        bbs.close();
        assertEquals(CloseReason.NORMAL, user.awaitClose());
    }

    @Test
    void aLineFeedThatIsTheFirstByteAfterConnectingIsData() {
        user.send("c 2 n0bbs\r");
        Terminal bbs = hill.answer(hill.nextCall());
        user.expect("Connected to N0BBS\r");

        user.send("\nbinary");

        assertEquals("\nbinary", bbs.expect("binary"));
    }

    @Test
    void invertsOnlyForStationsOnTheAirAndCanAvoid15() {
        hill.caller("Q3USR").send("c 1 n0bbs\r");
        assertEquals("call:Q3USR-15", hill.nextCall().local().toString());
        hill.node.dial("local:prompt?from=Q4USR").send("c 1 n0bbs\r");
        assertEquals("call:Q4USR", hill.nextCall().local().toString());
        hill.configure(Hill.settings(true, false, List.of(), List.of()));
        hill.caller("Q5USR").send("c 1 n0bbs\r");
        assertEquals("call:Q5USR-14", hill.nextCall().local().toString());
    }

    @Test
    void carriesEveryByteBothWaysThroughUpgrades() {
        user.send("c 1 n0bbs\r");
        Terminal bbs = hill.answer(hill.nextCall());
        user.expect("N0BBS\r");
        byte[] noise = new byte[600_000];
        hill.world.newRandom().nextBytes(noise);
        noise[0] = 1;
        Bytes data = Bytes.copyOf(noise);
        user.send(data);
        bbs.send(data);
        for (int round = 0; round < 5; round++) {
            Connection slow = (round % 2 == 0 ? user : bbs).connection();
            slow.pause();
            hill.world.settle();
            hill.upgrade();
            slow.resume();
        }
        assertEquals(data, bbs.read(noise.length));
        assertEquals(data, user.read(noise.length));
        hill.world.runFor(Duration.ofHours(2));
        assertTrue(user.closeReason().isEmpty());
        user.close();
        assertEquals(CloseReason.NORMAL, bbs.awaitClose());
    }

    @Test
    void reportsFailureAndBusyInLinBpqsWords() {
        user.send("C 1 N0FAR\rC 1 N0BBS-1\r");
        hill.nextCall().close(CloseReason.timedOut("no answer"));
        hill.nextCall().close(CloseReason.refused("DM"));
        assertEquals(NAME + "Failure with N0FAR\r" + NAME + "Busy from N0BBS-1\r", user.expect("-1\r"));
    }

    @Test
    void stayReturnsToThePrompt() {
        user.send("c vhf n0bbs s\r");
        Terminal bbs = hill.answer(hill.nextCall());
        hill.world.settle();
        hill.upgrade();
        bbs.send("73\r");
        bbs.close();
        user.expect("73\rReturned to Node HILL:N0NOD\r");
        assertTrue(hill.ask(user, "v").contains("Version"));
    }

    @Test
    void givesUpTheCallWhenTheStationLeaves() {
        user.send("c 1 n0bbs\r");
        Circuit call = hill.nextCall();
        user.close();
        hill.world.settle();
        assertTrue(call.isAborted());
    }

    @Test
    void withNoPortTriesNetRomUnderTheRealCall() {
        hill.node.scope().switchboard().provide("netrom", hill.dialled::add);
        user.send("c bravo\r");
        Circuit call = hill.nextCall();
        assertEquals("call:Q2USR-2 netrom:BRAVO", call.local() + " " + call.peer());
        call.established(call.local(), Address.parse("netrom:N0BBB-7?alias=BRAVO"));
        assertEquals(NAME + "Connected to BRAVO:N0BBB-7\r", user.expect("\r"));
    }

    @Test
    void withNoPortFallsBackOnWhereTheStationWasHeard() {
        String needsPort = NAME + "Downlink connect needs port number - C P CALLSIGN";
        assertEquals(needsPort + "\r", hill.ask(user, "c q3far"));
        hill.hear(hill.uhf, "Q3FAR>APRS,Q4DIG*,Q5DIG*:hello");
        user.send("c q3far\r");
        Circuit call = hill.nextCall();
        assertEquals("call:Q2USR-13 ax25:uhf/Q3FAR?via=Q5DIG,Q4DIG", call.local() + " " + call.peer());
        call.close(CloseReason.unreachable("port down"));
        user.expect("Failure with Q3FAR\r");
        hill.hear(hill.vhf, "Q3FAR>APRS:hello");
        assertEquals(needsPort + " (Q3FAR was heard on 1 vhf and 2 uhf)\r", hill.ask(user, "c q3far"));
    }

    @Test
    void reachesTheNodesOwnApplicationsButNotItself() {
        Answerer bbs = hill.node.listen("call:N0NOD-8");
        assertEquals(NAME + "Sorry, you are already at HILL\r", hill.ask(user, "c hill"));
        assertEquals(NAME + "Connected to N0NOD-8\r", hill.ask(user, "c n0nod-8"));
        assertEquals("call:Q2USR-2", bbs.accept().connection().peer().toString());
    }

    @Test
    void neverReachesSocketsSerialLinesOrLocalApplications() {
        List<Answerer> inside = Stream.of("tcp:127.0.0.1:7300", "serial:TNC", "local:ADMIN")
                .map(hill.node::listen)
                .toList();
        for (String typed : List.of(
                "tcp:127.0.0.1:7300",
                "TCP:7300",
                "serial:TNC",
                "local:admin",
                "local:prompt",
                "call:N0NOD",
                "ax25:vhf/N0BBS?from=N0SYS")) {
            assertEquals(NAME + "Sorry, that is no address that callers may dial\r", hill.ask(user, "c " + typed));
        }
        assertEquals(NAME + "Invalid Call\r", hill.ask(user, "c 1 n0bbs?from=n0sys"));
        assertTrue(inside.stream().noneMatch(Answerer::hasCaller) && hill.dialled.isEmpty());
    }

    @Test
    void telnetsToListedHostsOnly() {
        Answerer cluster = hill.node.listen("tcp:127.0.0.1:7300");
        assertTrue(hill.ask(user, "t dxc").contains("Invalid command"));
        hill.configure(Hill.settings(false, false, List.of("dxc@127.0.0.1:7300"), List.of()));
        assertEquals(NAME + "Sorry, the hosts are DXC\r", hill.ask(user, "t 127.0.0.1:7300"));
        assertEquals(NAME + "Connected to DXC\r", hill.ask(user, "t dxc\rme"));
        Terminal host = cluster.accept();
        host.send("\u00ff\u00fd\u0018login:\r\n");
        assertEquals("login:\r", user.expect("\r"));
        assertEquals("me\r\n\u00ff\u00fc\u0018", host.expect("\u0018"));
    }

    @Test
    void pingsWithATestFrame() {
        ScriptedStation far = hill.uhf.station();
        user.send("ping uhf q3far\rping 2 q4off\r");
        Frame test = far.next();
        assertEquals("N0NOD>Q3FAR f3", test.header() + " " + test.body());
        far.send(Frame.response(test.source(), test.destination(), List.of(), test.body()));
        assertTrue(user.expect(" ms\r").matches(".*Reply from Q3FAR in \\d{3} ms\r"));
        assertEquals(NAME + "No reply from Q4OFF\r", user.expect("\r"));
    }

    @Test
    void pingsANodeByConnecting() {
        hill.node.scope().switchboard().provide("netrom", hill.dialled::add);
        user.send("ping bravo\r");
        Circuit call = hill.nextCall();
        hill.world.runFor(Duration.ofSeconds(3));
        Terminal bravo = hill.answer(call);
        assertEquals(NAME + "Reply from BRAVO in 3000 ms\r", user.expect("\r"));
        bravo.awaitClose();
    }
}

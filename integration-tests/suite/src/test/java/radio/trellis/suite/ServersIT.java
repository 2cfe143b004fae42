package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Pat;
import radio.trellis.suite.harness.Peers;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** Other people's programs share one radio through the node's KISS and AGWPE servers, while those are updated. */
class ServersIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final int KISS = Loopback.freePort();
    private static final int AGWPE = Loopback.freePort();
    private static final KissHub RADIO = BED.kissHub();
    private static final NodeProcess NODE = BED.stoppedNode(
            configuration("N0NOD", AGWPE) + "[kiss-server vhf]\nlisten = " + Loopback.address(KISS) + "\n");

    @BeforeAll
    static void startNode() {
        NODE.start().awaitPort("vhf", "up");
    }

    @Test
    void kissutilAndAprxShareThePort() throws IOException {
        Program kissutil =
                BED.debian(BED.folder("kissutil"), "kissutil", "-h", "127.0.0.1", "-p", Integer.toString(KISS));
        startAprx();
        Wait.until("two programs", () -> NODE.shell("kiss:clients").split("127.0.0.1", -1).length == 3);
        NODE.shell("plugin:update kiss");

        RADIO.sendUi("Q2USR>APRS,WIDE2-1:>heard by both");
        kissutil.awaitOutput("Q2USR>APRS,WIDE2-1:>heard by both");
        assertEquals(
                "Q2USR>APRS,N0DIG*",
                RADIO.next(frame -> frame.source().base().equals("Q2USR")).header());

        // The first line sets TXDELAY, which must not reach the TNC.
        kissutil.process()
                .getOutputStream()
                .write(Bytes.latin1("d 99\nN0APP>APRS:>from kissutil\n").toArray());
        kissutil.process().getOutputStream().flush();
        assertEquals(
                Bytes.latin1(">from kissutil"),
                RADIO.next(frame -> frame.destination().base().equals("APRS")
                                && frame.source().base().equals("N0APP"))
                        .uiInformation());
        assertFalse(RADIO.commands().contains(Bytes.of(1, 99)));
    }

    @Test
    void aStationUsesTheApplicationServerOfDireWolf() {
        BED.debian(BED.folder("appserver"), "appserver", "-h", "127.0.0.1", "-p", Integer.toString(AGWPE), "N0APP-5");
        NODE.awaitShell("agwpe:clients", "N0APP-5");
        Dialogue user = RADIO.station("Q3USR").connect("N0APP-5");
        user.expect("Welcome!");

        NODE.shell("plugin:update agwpe");
        assertTrue(NODE.shell("agwpe:links").contains("Q3USR"));
        user.send("who\r").expect("Q3USR");
        user.close();
        Wait.until("the link to close", () -> !NODE.shell("agwpe:links").contains("Q3USR"));
    }

    @Test
    void twoPatsExchangeMailThroughTwoNodes() {
        String program = Peers.fetched("TRELLIS_PAT");
        int farAgwpe = Loopback.freePort();
        NodeProcess farNode = BED.node(configuration("N0FAR", farAgwpe));
        farNode.awaitPort("vhf", "up");
        Pat caller = pat(program, "Q2AAA", AGWPE);
        Pat called = pat(program, "Q2BBB", farAgwpe);
        Bytes there = caller.compose("Test", 12_000, "--p2p-only", "Q2BBB");
        Bytes back = called.compose("Test", 3_000, "--p2p-only", "Q2AAA");
        called.run("--listen", "ax25+agwpe", "http", "--addr", Loopback.address(Loopback.freePort()));
        farNode.awaitShell("agwpe:clients", "Q2BBB");

        Program session = caller.run("connect", "ax25+agwpe:///Q2BBB");
        session.awaitOutput("Transmitting");
        farNode.shell("plugin:update agwpe");
        NODE.shell("plugin:update agwpe");
        assertEquals(0, session.awaitExit());
        assertTrue(called.hasReceived(there));
        assertTrue(caller.hasReceived(back));
    }

    /** The slow pace is for a Pat that is kept waiting for a processor. */
    private static String configuration(String call, int agwpe) {
        return "[node]\ncall = " + call + "\n" + RADIO.portSection("vhf") + "\n[agwpe-server]\npace = 400ms\nlisten = "
                + Loopback.address(agwpe) + "\n";
    }

    private static void startAprx() throws IOException {
        Path folder = BED.folder("aprx");
        Files.writeString(folder.resolve("aprx.conf"), """
                mycall N0DIG
                <logging>
                pidfile aprx.pid
                erlangfile aprx.state
                </logging>
                <interface>
                tcp-device 127.0.0.1 %d SMACK
                callsign N0DIG
                tx-ok true
                telem-to-is false
                </interface>
                <digipeater>
                transmitter N0DIG
                <source>
                source N0DIG
                </source>
                </digipeater>
                """.formatted(KISS));
        BED.debian(folder, "aprx", "-i", "-f", "aprx.conf");
    }

    /** Pat has AGWPE from 0.14 on. */
    private static Pat pat(String program, String call, int agwpe) {
        return new Pat(BED, program, call, """
                "ax25": {"engine": "agwpe"}, "agwpe": {"addr": "127.0.0.1:%d", "radio_port": 0},
                """.formatted(agwpe));
    }
}

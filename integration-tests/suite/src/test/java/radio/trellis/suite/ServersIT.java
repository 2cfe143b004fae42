package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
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
    void twoPatsExchangeMailThroughTwoNodes() throws IOException {
        String program = Peers.fetched("TRELLIS_PAT");
        int farAgwpe = Loopback.freePort();
        NodeProcess farNode = BED.node(configuration("N0FAR", farAgwpe));
        farNode.awaitPort("vhf", "up");
        Pat caller = new Pat(program, "Q2AAA", AGWPE);
        Pat called = new Pat(program, "Q2BBB", farAgwpe);
        Bytes there = caller.compose("Q2BBB", 12_000);
        Bytes back = called.compose("Q2AAA", 3_000);
        called.run("--listen", "ax25+agwpe", "http", "--addr", Loopback.address(Loopback.freePort()));
        farNode.awaitShell("agwpe:clients", "Q2BBB");

        Program session = caller.run("connect", "ax25+agwpe:///Q2BBB");
        session.awaitOutput("Transmitting");
        farNode.shell("plugin:update agwpe");
        NODE.shell("plugin:update agwpe");
        assertEquals(0, session.awaitExit());
        assertTrue(called.inbox().contains(there.toLatin1()));
        assertTrue(caller.inbox().contains(back.toLatin1()));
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

    /** The Winlink client, 0.14 or later, with a home of its own and its reporting to Winlink off. */
    private static final class Pat {
        private final String program;
        private final String call;
        private final Path home = BED.folder("pat");

        Pat(String program, String call, int agwpe) throws IOException {
            this.program = program;
            this.call = call;
            Files.writeString(home.resolve("config.json"), """
                    {"mycall": "%s", "version_reporting_disabled": true, "listen": [],
                     "ax25": {"engine": "agwpe"}, "agwpe": {"addr": "127.0.0.1:%d", "radio_port": 0}}
                    """.formatted(call, agwpe));
        }

        /** Queues a message with so many random bytes attached, and returns them. */
        Bytes compose(String to, int length) throws IOException {
            byte[] attachment = new byte[length];
            new Random(length).nextBytes(attachment);
            Files.write(home.resolve("data.bin"), attachment);
            Program composer = run("compose", "--p2p-only", "--subject", "Test", "--attachment", "data.bin", to);
            try (OutputStream body = composer.process().getOutputStream()) {
                body.write(Bytes.latin1("Hello\n").toArray());
            }
            assertEquals(0, composer.awaitExit());
            return Bytes.copyOf(attachment);
        }

        String inbox() throws IOException {
            try (Stream<Path> messages = Files.list(home.resolve("mailbox/" + call + "/in"))) {
                return Files.readString(messages.findFirst().orElseThrow(), StandardCharsets.ISO_8859_1);
            }
        }

        Program run(String... arguments) {
            ProcessBuilder builder = new ProcessBuilder(program, "--config", "config.json", "--mbox", "mailbox")
                    .directory(home.toFile());
            builder.command().addAll(List.of(arguments));
            builder.environment().keySet().removeIf(name -> name.startsWith("XDG_"));
            builder.environment().put("HOME", home.toString());
            return BED.start("pat", builder);
        }
    }
}

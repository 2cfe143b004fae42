package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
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

/** Pat against the assembled node. The tests share it, each with callsigns of its own. */
class WinlinkIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final int B2F = Loopback.freePort();
    private static final int AGWPE = Loopback.freePort();
    private static final KissHub HUB = BED.kissHub();
    private static final NodeProcess NODE = BED.stoppedNode("");
    private static final NodeProcess FAR_NODE = BED.stoppedNode("[node]\ncall = N0FAR\n[agwpe-server]\nlisten = "
            + Loopback.address(AGWPE) + "\n" + HUB.portSection("vhf"));

    private static String configuration(String more) {
        return """
                [node]
                call = N0NOD
                [mail]
                call = N0NOD-8
                [b2f]
                listen = %s
                call = N0NOD-10
                [user N0USR]
                password = secret
                """.formatted(Loopback.address(B2F)) + HUB.portSection("vhf") + more;
    }

    @BeforeAll
    static void start() {
        FAR_NODE.launch();
        NODE.configure(configuration("")).start().awaitPort("vhf", "up");
    }

    @Test
    void patLeavesAndCollectsMailWithAttachments() {
        Pat ann = Pat.debian(BED, "N1ANN");
        Bytes large = ann.compose("Café", 70_000, "--cc", "N0USR", "N1BOB");
        Bytes small = ann.compose("Second", 300, "N1BOB");
        ann.exchange(B2F, "", "N0NOD");
        assertEquals(2, ann.messages("sent").size());

        Pat bob = Pat.debian(BED, "N1BOB");
        bob.exchange(B2F, "", "N0NOD");
        assertTrue(bob.hasReceived(large) && bob.hasReceived(small));
        assertFalse(bob.exchange(B2F, "", "N0NOD").contains("FC EM"));

        Pat guesser = new Pat(BED, Peers.debian("pat-winlink"), "N0USR", "\"secure_login_password\": \"wrong\",");
        guesser.dial(B2F, "CMSTelnet", "WL2K").awaitOutput("ecure login failed");
        assertEquals(Map.of(), guesser.messages("in"));
        Pat user = new Pat(BED, Peers.debian("pat-winlink"), "N0USR", "\"secure_login_password\": \"secret\",");
        user.exchange(B2F, "CMSTelnet", "WL2K");
        assertTrue(user.hasReceived(large));
    }

    @Test
    void patOffersWhatTheNodeHasAndWhatItCannotTake() throws IOException {
        Pat pat = Pat.debian(BED, "N2ANN");
        pat.compose("Twice", 100, "N2BOB");
        pat.exchange(B2F, "", "N0NOD");
        String file = pat.messages("sent").keySet().iterator().next() + ".b2f";
        Files.move(pat.folder("sent").resolve(file), pat.folder("out").resolve(file));
        pat.compose("Huge", Bytes.latin1("x".repeat(1_200_000)), "N2BOB");

        String account = pat.exchange(B2F, "", "N0NOD");
        assertTrue(account.contains("the limit is 1048576"), account);
        assertEquals(
                List.of(1, 1),
                List.of(pat.messages("sent").size(), pat.messages("out").size()));
    }

    @Test
    void patResumesAnUploadThatWasCut() throws IOException {
        Pat pat = Pat.debian(BED, "N5ANN");
        Bytes attachment = pat.compose("Cut", 9000, "N5BOB");
        int port = Loopback.freePort();
        try (ServerSocket bridge = Loopback.listen(port)) {
            Program call = pat.dial(port, "", "N0NOD");
            Dialogue client = BED.add(Dialogue.over(bridge.accept()));
            Dialogue node = BED.tcp(B2F);
            node.relayTo(client);
            for (String text = ""; !text.startsWith("F>"); node.send(text)) {
                text = client.expect("\r");
            }
            node.send(client.read(4000));
            NODE.awaitShell("b2f:sessions", "3875 bytes so far");
            node.close();
            call.awaitExit();
        }
        NODE.awaitLog("Mail with N5ANN: failed");
        assertTrue(pat.exchange(B2F, "", "N0NOD").contains("at offset 3875"));

        Pat bob = Pat.debian(BED, "N5BOB");
        bob.exchange(B2F, "", "N0NOD");
        assertTrue(bob.hasReceived(attachment));
    }

    @Test
    void theNodeCallsAListeningPat() {
        Pat listener = Pat.debian(BED, "N3LIS");
        Pat ann = Pat.debian(BED, "N3ANN");
        Bytes back = listener.compose("Back", 5000, "N0NOD");
        listener.listen();
        NODE.reload(configuration("""
                [mail-route pat]
                protocol = b2f
                peer = N3LIS
                address = tcp:%s
                """.formatted(Loopback.address(listener.telnetPort()))));
        Bytes there = ann.compose("There", 6000, "N3LIS");
        ann.exchange(B2F, "", "N0NOD");
        Wait.until("the listener to have it", () -> listener.hasReceived(there));
        NODE.awaitLog("done (sent 1, received 1)");

        Pat sysop = Pat.debian(BED, "N0NOD");
        sysop.exchange(B2F, "", "N0NOD");
        assertTrue(sysop.hasReceived(back));
    }

    /** Debian's Pat has no AGWPE, so a second node carries its telnet stream onto the air. */
    @Test
    void patExchangesMailWithTheBbsAcrossALossyLinkAndThroughUpdates() throws IOException {
        Pat pat = Pat.debian(BED, "N4ANN");
        Pat bob = Pat.debian(BED, "N4BOB");
        Bytes down = bob.compose("Down", 6000, "N4ANN");
        bob.exchange(B2F, "", "N0NOD");
        Bytes up = pat.compose("Up", 8000, "N4BOB");
        FAR_NODE.awaitReady().awaitPort("vhf", "up");
        Random losses = new Random(1);
        AtomicInteger lost = new AtomicInteger();
        HUB.lose(frame -> losses.nextInt(10) == 0 && lost.incrementAndGet() > 0);

        int port = Loopback.freePort();
        try (ServerSocket bridge = Loopback.listen(port)) {
            Program call = pat.dial(port, "", "N0NOD-8");
            Dialogue telnet = BED.add(Dialogue.over(bridge.accept()));
            telnet.send("Callsign :\r").expect("\r");
            telnet.send("Password :\r").expect("\r");
            Dialogue air = BED.agwpe(AGWPE).register(0, "N4ANN").connect(0, "N4ANN", "N0NOD-8");
            air.relayTo(telnet);
            air.send(telnet.expect("F> ") + telnet.expect("\r")).send(telnet.read(3000));
            for (String plugin : List.of("b2f", "bbs", "mail")) {
                NODE.awaitShell("b2f:sessions", "receiving");
                NODE.shell("plugin:update " + plugin);
                air.send(telnet.read(1000));
            }
            telnet.relayTo(air);
            assertEquals(0, call.awaitExit(), call.output());
        } finally {
            HUB.lose(frame -> false);
        }
        assertTrue(lost.get() > 0);
        assertTrue(pat.hasReceived(down));
        bob.exchange(B2F, "", "N0NOD");
        assertTrue(bob.hasReceived(up));
    }
}

package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.frame.Frame;
import radio.trellis.suite.harness.AgwpeClient;
import radio.trellis.suite.harness.AudioLoop;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.HubStation;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.LinBpq;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;

/** Connections through the assembled node's digipeater, plain and smart. */
class DigipeaterIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final KissHub VHF = BED.kissHub();
    private static final KissHub UHF = BED.kissHub();
    private static final KissHub SMART = BED.kissHub();
    private static final KissHub TRUNK = BED.kissHub();
    private static final AudioLoop AUDIO = AudioLoop.start(BED);
    private static final NodeProcess NODE = BED.stoppedNode("[node]\ncall = N0NOD\n"
            + VHF.portSection("vhf") + "call = N0NOD-1\n"
            + UHF.portSection("uhf") + "call = N0NOD-2\n"
            + SMART.portSection("smart") + "call = N0NOD-3\n"
            + AUDIO.portSection("audio") + "call = N0NOD-4\n"
            + TRUNK.portSection("trunk") + "[netrom]\nports = trunk:200\n[digipeater]\nsmart = smart\n");
    private static final String TEXT = "The quick brown fox jumps over the lazy dog.\r".repeat(40);

    @BeforeAll
    static void start() {
        NODE.start();
        List.of("vhf", "uhf", "smart", "audio", "trunk").forEach(port -> NODE.awaitPort(port, "up"));
    }

    @Test
    void aConnectionCrossesPortsFrameByFrame() {
        HubStation bbs = VHF.station("N0BBS");
        Dialogue user = UHF.station("N0USR").connect("N0BBS", "N0NOD-1");
        talkAndHangUp(user, bbs.accept());
        assertEquals(Set.of("N0USR>N0BBS,N0NOD-2*", "N0BBS>N0USR,N0NOD-2"), headers(VHF, "N0USR"));
        assertEquals(Set.of("N0USR>N0BBS,N0NOD-1", "N0BBS>N0USR,N0NOD-1*"), headers(UHF, "N0USR"));
    }

    @Test
    void aSmartConnectionSurvivesUpdatesOfBothBundles() {
        HubStation bbs = SMART.station("N1BBS");
        Dialogue user = UHF.station("N1USR").connect("N1BBS", "N0NOD-3");
        Dialogue called = bbs.accept();
        for (String plugin : List.of("digipeater", "ax25")) {
            user.send(TEXT);
            NODE.shell("plugin:update " + plugin);
            assertEquals(TEXT, called.read(TEXT.length()).toLatin1());
        }
        assertTrue(NODE.shell("digipeater:connections").contains("uhf/N1USR"));
        talkAndHangUp(user, called);
        assertEquals(Set.of("N1USR>N1BBS,N0NOD-2*", "N1BBS>N1USR,N0NOD-2"), headers(SMART, "N1USR"));
    }

    @Test
    void direWolfAtModulo128ReachesAVersion20Station() {
        HubStation bbs = SMART.station("N2BBS");
        Dialogue user = AUDIO.far().client("N2USR").connect(0, "N2USR", "N2BBS", "N0NOD-3");
        AUDIO.far().program().awaitOutput("Connected to N2BBS.  (v2.2)");
        talkAndHangUp(user, bbs.accept());
    }

    @Test
    void direWolfTakesACall() {
        AgwpeClient bbs = AUDIO.far().client("N3BBS");
        Dialogue user = SMART.station("N3USR").connect("N3BBS", "N0NOD-4");
        talkAndHangUp(user, bbs.accept());
    }

    @Test
    void linBpqConnectsThroughIt() {
        HubStation bbs = SMART.station("N4BBS");
        Dialogue user = new LinBpq(BED, "N4BPQ", LinBpq.kissPort(BED, VHF, "")).prompt();
        // Quirk: with NC, LinBPQ 6.0.25 starts with an XID that lacks its path and is not valid AX.25.
        user.send("C 1 N4BBS V N0NOD-3\r").expect("Connected to N4BBS");
        user.expect("\r");
        talkAndHangUp(user, bbs.accept());
    }

    @Test
    void aDestinationThatNetromKnowsIsReachedThroughIt() {
        BED.node("[node]\ncall = N5FAR\n" + TRUNK.portSection("trunk") + "[netrom]\nports = trunk:200\n");
        NODE.awaitShell("netrom:nodes", "N5FAR");
        Dialogue user = UHF.station("N5USR").connect("N5FAR", "N0NOD-3");
        user.send("U\r").expect("N5USR");
        assertTrue(NODE.shell("digipeater:connections").contains("netrom:"));
        assertEquals(Set.of(), headers(SMART, "N5USR"));
        user.close();
    }

    private static void talkAndHangUp(Dialogue caller, Dialogue called) {
        caller.send(TEXT);
        assertEquals(TEXT, called.read(TEXT.length()).toLatin1());
        called.send(TEXT);
        assertEquals(TEXT, caller.read(TEXT.length()).toLatin1());
        called.close();
        caller.awaitClose();
    }

    private static Set<String> headers(KissHub hub, String station) {
        return hub.frames().stream()
                .map(Frame::header)
                .filter(header -> header.contains(station))
                .collect(Collectors.toSet());
    }
}

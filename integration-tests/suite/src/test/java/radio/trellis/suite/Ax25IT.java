package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.suite.harness.AgwpeClient;
import radio.trellis.suite.harness.AgwpeFrame;
import radio.trellis.suite.harness.AudioLoop;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.HubStation;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.LinBpq;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** The link layer in the assembled node: its sections and commands, flow control, segments and compression. */
class Ax25IT {
    private static final int PID_COMPRESSED = 0xF1;

    private static final int AGWPE = Loopback.freePort();

    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final KissHub AIR = BED.kissHub();
    private static final KissHub LOCAL = BED.kissHub();
    private static final KissHub BPQ = BED.kissHub();
    private static final AudioLoop AUDIO = AudioLoop.start(BED);
    private static final String CONFIGURATION =
            "[node]\ncall = N0NOD\n" + AUDIO.portSection("audio") + AIR.portSection("vhf")
                    + LOCAL.portSection("local") + BPQ.portSection("bpq")
                    + "[agwpe-server]\nlisten = " + AGWPE + "\n[ax25 bpq]\nretries = 60\ncompress = yes\n";
    private static final NodeProcess NODE = BED.stoppedNode(CONFIGURATION);

    @BeforeAll
    static void start() {
        NODE.start();
        List.of("audio", "vhf", "local", "bpq").forEach(port -> NODE.awaitPort(port, "up"));
    }

    @Test
    void sectionsApplyWithNobodyDisconnectedAndTheCommandsWork() {
        Dialogue user = AIR.station("Q2USR").connect("N0NOD");
        Dialogue other = LOCAL.station("Q3USR").connect("N0NOD");
        NODE.awaitShell("ax25:links", Pattern.compile("vhf +N0NOD +Q2USR +connected +8 +REJ +7 +256 "));

        NODE.reload(CONFIGURATION + "[ax25]\npaclen = 128\nwindow = 3\n[ax25 vhf]\npaclen = 64\nv20-peers = N0OLD\n");
        NODE.awaitShell("ax25:links", Pattern.compile("Q2USR +connected +8 +REJ +3 +64 "));
        NODE.awaitShell("ax25:links", Pattern.compile("Q3USR +connected +8 +REJ +3 +128 "));
        Exchanges.usePrompt(user, "Q2USR");

        CompletableFuture<String> tested = CompletableFuture.supplyAsync(() -> NODE.shell("ax25:test vhf/Q4ECH 100"));
        Frame test = AIR.next(FrameType.TEST);
        AIR.send(Frame.response(test.source(), test.destination(), List.of(), test.body()));
        Exchanges.assertContains("echoing all 100 bytes", tested.join());

        Exchanges.assertContains("there is no link to Q4ECH", NODE.shellFailure("ax25:disconnect Q4ECH"));
        NODE.shell("ax25:disconnect Q2USR");
        user.awaitClose();
        Exchanges.usePrompt(other, "Q3USR");
        NODE.reload(CONFIGURATION);
    }

    @Test
    void compressionIsAgreedWhenTheNodeCallsLinBpq() {
        LinBpq bpq = new LinBpq(BED, "N0BPQ", "L2Compress=1\n" + LinBpq.kissPort(BED, BPQ, ""));
        BPQ.awaitClients(2);
        Dialogue user = Exchanges.callThroughNode(LOCAL, "bpq N0BPQ-1");
        Dialogue called = bpq.application().accept();

        Bytes text = Bytes.latin1(Exchanges.randomBytes(1, 2048).toHex());
        user.send(text);
        assertEquals(text, called.read(text.length()));
        called.send(text);
        assertEquals(text, user.read(text.length()));
        assertTrue(BPQ.frames().stream()
                .anyMatch(frame -> frame.source().base().equals("Q2USR")
                        && KissHub.typeOf(frame) == FrameType.I
                        && frame.body().at(1) == PID_COMPRESSED));
    }

    @Test
    void direWolfJoinsTheNodesSegmentsAndTheNodeJoinsItsSegments() {
        AgwpeClient near = BED.agwpe(AGWPE).register(0, "Q5APP");
        AgwpeClient far = AUDIO.far().client("Q5FAR");
        Dialogue caller = near.connect(0, "Q5APP", "Q5FAR");
        Dialogue called = far.accept();
        Bytes there = Exchanges.randomBytes(1, 700);
        Bytes back = Exchanges.randomBytes(2, 700);

        near.send(new AgwpeFrame(0, 'D', Pid.IP, "Q5APP", "Q5FAR", there));
        assertEquals(there, called.read(there.length()));
        far.send(new AgwpeFrame(0, 'D', Pid.TEXT, "Q5FAR", "Q5APP", back));
        assertEquals(back, caller.read(back.length()));

        for (String link : List.of("Q5APP>Q5FAR", "Q5FAR>Q5APP")) {
            Pattern lastSegment = Pattern.compile(link + ":\\(I cmd, n\\(s\\)=2,.*pid=0x08");
            Wait.until(
                    "a third segment " + link,
                    () -> lastSegment.matcher(AUDIO.far().program().output()).find());
        }
    }

    @Test
    void aBusyStationHoldsTheNodeOffWhichHoldsTheCallerOffAndNothingIsLost() {
        HubStation busy = AIR.station("Q6BSY");
        Dialogue user = LOCAL.station("Q6USR").connect("N0NOD").send("C vhf Q6BSY\r");
        Dialogue called = busy.accept();
        user.expect("Connected to ");
        busy.setBusy(true);
        Bytes data = Exchanges.randomBytes(3, 100_000);
        user.send(data);

        LOCAL.next(FrameType.RNR);
        NODE.awaitShell("ax25:links", Pattern.compile("Q6BSY +remote busy"));
        NODE.awaitShell("ax25:links", Pattern.compile("Q6USR +local busy"));
        busy.setBusy(false);
        assertEquals(data, called.read(data.length()));
    }
}

package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.LinBpq;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;

/** The sections and commands of the link layer, and its compression with a real LinBPQ. */
class Ax25IT {
    private static final int PID_COMPRESSED = 0xF1;

    @RegisterExtension
    final TestBed bed = new TestBed();

    private final KissHub air = bed.kissHub();
    private final KissHub local = bed.kissHub();

    @Test
    void sectionsApplyWithNobodyDisconnectedAndTheCommandsWork() {
        NodeProcess node = start("");
        Dialogue user = air.station("Q2USR").connect("N0NOD");
        Dialogue other = local.station("Q3USR").connect("N0NOD");
        node.awaitShell("ax25:links", Pattern.compile("vhf +N0NOD +Q2USR +connected +8 +REJ +7 +256 "));

        node.reload(configuration("[ax25]\npaclen = 128\nwindow = 3\n[ax25 vhf]\npaclen = 64\nv20-peers = N0OLD\n"));
        node.awaitShell("ax25:links", Pattern.compile("Q2USR +connected +8 +REJ +3 +64 "));
        node.awaitShell("ax25:links", Pattern.compile("Q3USR +connected +8 +REJ +3 +128 "));
        Exchanges.usePrompt(user, "Q2USR");

        CompletableFuture<String> tested = CompletableFuture.supplyAsync(() -> node.shell("ax25:test vhf/Q4ECH 100"));
        Frame test = air.next(FrameType.TEST);
        air.send(Frame.response(test.source(), test.destination(), List.of(), test.body()));
        Exchanges.assertContains("echoing all 100 bytes", tested.join());

        Exchanges.assertContains("there is no link to Q4ECH", node.shellFailure("ax25:disconnect Q4ECH"));
        node.shell("ax25:disconnect Q2USR");
        user.awaitClose();
        Exchanges.usePrompt(other, "Q3USR");
    }

    @Test
    void compressionIsAgreedWhenTheNodeCallsLinBpq() {
        LinBpq bpq = new LinBpq(bed, "N0BPQ", "L2Compress=1\n" + LinBpq.kissPort(bed, air, ""));
        start("[ax25]\nretries = 60\n[ax25 vhf]\ncompress = yes\n");
        air.awaitClients(2);
        Dialogue user = Exchanges.callThroughNode(local, "vhf N0BPQ-1");
        Dialogue called = bpq.application().accept();

        Bytes text = Bytes.latin1(Exchanges.randomBytes(1, 2048).toHex());
        user.send(text);
        assertEquals(text, called.read(text.length()));
        called.send(text);
        assertEquals(text, user.read(text.length()));
        assertTrue(air.frames().stream()
                .anyMatch(frame -> frame.source().base().equals("Q2USR")
                        && KissHub.typeOf(frame) == FrameType.I
                        && frame.body().at(1) == PID_COMPRESSED));
    }

    private NodeProcess start(String sections) {
        NodeProcess node = bed.node(configuration(sections));
        node.awaitPort("vhf", "up");
        node.awaitPort("local", "up");
        return node;
    }

    private String configuration(String sections) {
        return "[node]\ncall = N0NOD\n" + air.portSection("vhf") + local.portSection("local") + sections;
    }
}

package radio.trellis.suite;

import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.AgwpeClient;
import radio.trellis.suite.harness.AudioLoop;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;

/** A real Dire Wolf is the distant station, and a second one is the node's TNC. */
class DireWolfIT {
    /** Ten full frames, so that the sequence numbers pass 7. */
    private static final int LENGTH = 2560;

    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void throughKissItUsesThePromptAndIsCalledAtModulo128() {
        AudioLoop air = AudioLoop.start(bed);
        KissHub hub = bed.kissHub();
        start(air.portSection("vhf") + hub.portSection("local")).awaitPort("local", "up");
        AgwpeClient far = air.far().client("N0FAR");
        usePromptAtModulo128(air, far);

        Dialogue user = Exchanges.callThroughNode(hub, "vhf N0FAR");
        Dialogue called = far.accept();
        Exchanges.passRandomBytesBothWays(user, called, LENGTH);
        Program direWolf = air.far().program();
        direWolf.awaitOutput(Pattern.compile("Connected to Q2USR-15\\.\\s+\\(v2\\.2\\)"));
        direWolf.awaitOutput("Q2USR-15>N0FAR:(I cmd, n(s)=9,");
        direWolf.awaitOutput("N0FAR>Q2USR-15:(I cmd, n(s)=9,");
        user.close();
        called.awaitClose();
    }

    @Test
    void throughAgwpeItUsesThePromptAtModulo128() {
        AudioLoop air = AudioLoop.start(bed);
        start("[port vhf]\ndriver = agwpe\naddress = " + air.near().agwpeAddress() + "\n"
                + AudioLoop.Modem.FAST.portKeys());
        usePromptAtModulo128(air, air.far().client("N0FAR"));
    }

    /** The retries outlast a modem that has to wait for the processor. */
    private NodeProcess start(String ports) {
        NodeProcess node = bed.node("[node]\ncall = N0NOD\n[ax25]\nretries = 60\n" + ports);
        node.awaitPort("vhf", "up");
        return node;
    }

    private static void usePromptAtModulo128(AudioLoop air, AgwpeClient far) {
        Dialogue user = far.connect(0, "N0FAR", "N0NOD");
        Exchanges.usePrompt(user, "N0FAR");
        Program direWolf = air.far().program();
        direWolf.awaitOutput(Pattern.compile("Connected to N0NOD\\.\\s+\\(v2\\.2\\)"));
        direWolf.awaitOutput(Pattern.compile("N0NOD>N0FAR:\\(XID res.* modulo-128 "));
        user.send("B\r").awaitClose();
    }
}

package radio.trellis.suite.upgrade;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.AudioLoop;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.HubStation;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;

/** A real Dire Wolf is the far station, at modulo 128 and 9600 bit/s, and a second one is the node's TNC. */
class UpdateUnderDireWolfIT {
    private static final int FRAME = 256;
    private static final int PER_UPDATE = 4 * FRAME;
    private static final Pattern LINK_CHANGE = Pattern.compile("\\((SABME?|DISC|DM|FRMR|UA|XID) ");

    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void direWolfDoesNotNoticeUpdatesInMidTransfer() {
        AudioLoop air = AudioLoop.start(bed);
        KissHub hub = bed.kissHub();
        // The retries outlast a modem that has to wait for the processor.
        NodeProcess node = bed.node(
                "[node]\ncall = N0NOD\n[ax25]\nretries = 60\n" + air.portSection("vhf") + hub.portSection("local"));
        node.awaitPort("vhf", "up");
        node.awaitPort("local", "up");
        HubStation local = hub.station("Q3FAR");
        Dialogue caller = air.far().client("N0FAR").connect(0, "N0FAR", "N0NOD").send("C local Q3FAR\r");
        Dialogue called = local.accept();
        caller.expect("Connected to ");
        caller.expect("\r");
        Program direWolf = air.far().program();
        direWolf.awaitOutput(Pattern.compile("N0NOD>N0FAR:\\(XID res.* modulo-128 "));
        int before = direWolf.output().length();

        Random random = new Random(1);
        for (String plugin : List.of("ax25", "kiss", "prompt")) {
            byte[] bytes = new byte[PER_UPDATE];
            random.nextBytes(bytes);
            Bytes sent = Bytes.copyOf(bytes);
            called.send(sent);
            caller.send(sent);
            Bytes begun = caller.read(FRAME);
            node.shell("plugin:update " + plugin);
            assertEquals(sent, begun.concat(caller.read(PER_UPDATE - FRAME)), plugin);
            assertEquals(sent, called.read(PER_UPDATE), plugin);
        }

        String monitored = direWolf.output().substring(before);
        Fixtures.assertHas("N0NOD>N0FAR:(I cmd, n(s)=9,", monitored);
        assertEquals(
                List.of(), monitored.lines().filter(LINK_CHANGE.asPredicate()).toList());
    }
}

package radio.trellis.suite;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.Ax25ipd;
import radio.trellis.suite.harness.HubStation;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** KISS over a pseudo-terminal, and AXUDP with a real ax25ipd. */
class SerialAndTunnelIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void aSerialTncCarriesEveryByteAndComesBackAfterBeingUnplugged() {
        KissHub air = bed.kissHub();
        Path device = bed.folder("dev").resolve("ttyUSB0");
        Program cable = bed.serialTnc(device, air);
        NodeProcess node = bed.node("""
                [node]
                call = N0NOD
                [port vhf]
                driver = kiss-serial
                device = %s
                speed = 57600
                bitrate = 0
                """.formatted(device));
        node.awaitPort("vhf", "up");
        air.awaitClients(1);
        HubStation far = air.station("N0FAR");
        Exchanges.passRandomBytesBothWays(Exchanges.callThroughNode(air, "vhf N0FAR"), far.accept(), 4096);

        cable.terminate().awaitExit();
        Exchanges.assertContains(device.toString(), node.awaitPort("vhf", "down"));
        Wait.until("the hub to lose the cable", () -> air.clients() == 0);

        bed.serialTnc(device, air);
        node.awaitPort("vhf", "up");
        air.awaitClients(1);
        Exchanges.usePrompt(air.station("Q2TWO").connect("N0NOD"), "Q2TWO");
    }

    @Test
    void ax25ipdCarriesCallsInBothDirections() {
        KissHub beyond = bed.kissHub();
        KissHub local = bed.kissHub();
        int ours = Loopback.freePort();
        int theirs = Loopback.freePort();
        Ax25ipd.start(bed, beyond, theirs, ours);
        NodeProcess node = bed.node("""
                [node]
                call = N0NOD
                [port inet]
                driver = axudp
                listen = 127.0.0.1:%d
                peers = N0FAR@127.0.0.1:%d
                """.formatted(ours, theirs) + local.portSection("local"));
        node.awaitPort("inet", "up");
        node.awaitPort("local", "up");

        HubStation far = beyond.awaitClients(1).station("N0FAR");
        Exchanges.usePrompt(far.connect("N0NOD"), "N0FAR");
        Exchanges.passRandomBytesBothWays(Exchanges.callThroughNode(local, "inet N0FAR"), far.accept(), 4096);
    }
}

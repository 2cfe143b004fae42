package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.HubStation;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** What a sysop does to a node while a station is connected. */
class ReloadAndStopIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void reloadTouchesOnlyWhatChangedWhileALinkStaysUp() {
        KissHub vhf = bed.kissHub();
        KissHub oldTnc = bed.kissHub();
        KissHub newTnc = bed.kissHub();
        String kept = "[node]\ncall = N0NOD\n" + vhf.portSection("vhf");
        NodeProcess node = bed.node(kept + oldTnc.portSection("uhf"));
        node.awaitPort("vhf", "up");
        oldTnc.awaitClients(1);
        Dialogue user = vhf.station("Q2USR").connect("N0NOD");

        String moved = kept + newTnc.portSection("uhf") + "[aprs]\nports = vhf\n";
        assertEquals(
                Set.of("changed [port uhf]: address", "added [aprs]"),
                node.reload(moved).lines().collect(Collectors.toSet()));
        newTnc.awaitClients(1);
        Wait.until("the old TNC to be left", () -> oldTnc.clients() == 0);
        vhf.sendUi("Q2APR>APRS,WIDE1-1:>status");
        vhf.next(frame -> frame.header().equals("Q2APR>APRS,N0NOD*"));
        Exchanges.usePrompt(user, "Q2USR");

        node.configure(moved.replace("[aprs]", "[aprs]\nmax-hop = 3").replace("N0NOD", "N0NEW"));
        String refusal = node.shellFailure("node:reload");
        Exchanges.assertContains("trellis.conf:12: unknown key 'max-hop'", refusal);
        Exchanges.assertContains("did you mean 'max-hops'?", refusal);
        assertEquals("nothing changed", node.reload(moved).strip());

        // These restart the very services that carry the link.
        node.reload(moved.replace("[port uhf]", "persistence = 128\n[port uhf]")
                + "[ax25]\nretries = 12\n[prompt]\nmax-errors = 9\n");
        Exchanges.usePrompt(user, "Q2USR");

        assertEquals(1, vhf.connections());
        assertEquals(1, newTnc.connections());
        assertEquals(
                List.of(FrameType.SABM, FrameType.UA),
                vhf.frames().stream()
                        .map(KissHub::typeOf)
                        .filter(type -> type.isUnnumbered() && type != FrameType.UI)
                        .toList());
    }

    @Test
    void sigtermDisconnectsEveryLink() {
        KissHub hub = bed.kissHub();
        NodeProcess node = bed.node("[node]\ncall = N0NOD\n" + hub.portSection("vhf"));
        node.awaitPort("vhf", "up");
        HubStation called = hub.station("N0FAR");
        List<Dialogue> links = List.of(
                hub.station("Q2TWO").connect("N0NOD"), Exchanges.callThroughNode(hub, "vhf N0FAR"), called.accept());

        assertEquals(0, node.stop());

        links.forEach(Dialogue::awaitClose);
        assertEquals(
                Set.of("N0NOD>Q2TWO", "N0NOD>Q2USR", "Q2USR-15>N0FAR"),
                hub.frames().stream()
                        .filter(frame -> KissHub.typeOf(frame) == FrameType.DISC)
                        .map(Frame::header)
                        .collect(Collectors.toSet()));
    }
}

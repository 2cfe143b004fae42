package radio.trellis.soak;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.soak.world.Air;
import radio.trellis.soak.world.RealWorld;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.suite.harness.Wait;
import radio.trellis.suite.upgrade.Census;

/** The short form of the benchmark {@code updates}. It finds the bundles by itself, and fails on one that has no traffic. */
class UpdateUnderTrafficIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void everyBundleIsUpdatedUnderItsOwnTrafficAndLeavesNothingBehind() {
        RealWorld world = new RealWorld(bed);
        BusyNetwork network = BusyNetwork.forUpdates(bed, world);
        NodeProcess node = world.node(network.hill().home());
        List<String> plugins = BusyNetwork.plugins();
        assertTrue(plugins.containsAll(List.of("ax25", "config", "kiss", "plugins", "shell")), plugins.toString());
        assertThrows(AssertionError.class, () -> network.update("unheard-of"));
        Air air = network.vhf();
        List<String> repeats = new CopyOnWriteArrayList<>();
        air.listen(frame -> {
            if (frame.source().base().equals("Q6OLD") && !frame.repeatedBy().isEmpty()) {
                repeats.add(frame.uiInformation().toLatin1());
            }
        });
        send(air, "Q6ONE>CQ:heard once, before any update");
        node.awaitShell("node:heard", "Q6ONE");
        // An edit that has not been reloaded must not slip in with an update.
        network.hill()
                .write("trellis.conf", network.hill().read("trellis.conf").replace("alias = HILL", "alias = PEAK"));
        List<String> upsets = network.recordUpsets();
        int dialled = air.connections() + network.uhf().connections();
        Census atStart = Census.of(bed, node);

        for (String plugin : plugins) {
            send(air, "Q6OLD>APRS,WIDE1-1:>" + plugin);
            Wait.until("a repeat", () -> repeats.contains(">" + plugin));
            network.update(plugin);
            // Packets are repeated in order, so once a later one is back the duplicate has been dropped.
            send(air, "Q6OLD>APRS,WIDE1-1:>" + plugin);
            send(air, "Q6OLD>APRS,WIDE1-1:>after " + plugin);
            Wait.until("a later repeat", () -> repeats.contains(">after " + plugin));
            assertEquals(1, Collections.frequency(repeats, ">" + plugin), plugin);
        }
        // Now each is replaced by a manager, and through a shell, that have been replaced themselves.
        plugins.forEach(network::updateNow);

        assertEquals(List.of(), network.finish());
        assertEquals(List.of(), upsets);
        Wait.until("no frame to be missed", () -> missedFrames(network, node), now -> now <= 0);
        Wait.until("no more than " + atStart, () -> Census.of(bed, node), now -> now.isWithin(atStart));
        assertEquals(dialled, air.connections() + network.uhf().connections(), "a TNC was dialled again");
        assertTrue(node.shell("node:heard").contains("Q6ONE"));
        assertEquals("changed [node]: alias", node.shell("node:reload").strip());
    }

    /** Links would hide a lost frame by sending it again. Frames that are on their way count as missed here. */
    private static long missedFrames(BusyNetwork network, NodeProcess node) {
        return network.vhf().delivered(network.tcp("hill-vhf"))
                - Long.parseLong(node.port("vhf").get("Received"));
    }

    private static void send(Air air, String packet) {
        air.send(Unchecked.get(() -> Tnc2.parse(Bytes.latin1(packet))));
    }
}

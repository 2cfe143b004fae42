package radio.trellis.suite.upgrade;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.frame.Frame;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** The short form of the benchmark {@code updates}. It finds the bundles by itself. */
class UpdateUnderTrafficIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void everyBundleIsUpdatedInMidTransferAndLeavesNothingBehind() throws IOException {
        BusyNode busy = new BusyNode(bed);
        NodeProcess node = busy.node();
        List<String> plugins = BusyNode.plugins();
        assertTrue(plugins.containsAll(List.of("ax25", "config", "kiss", "plugins", "shell")), plugins.toString());
        busy.hub().sendUi("Q6OLD>CQ:heard once, before any update");
        node.awaitShell("node:heard", "Q6OLD");
        List<String> links = linkIds(node);
        // An edit that has not been reloaded must not slip in with an update.
        Path file = node.home().resolve("trellis.conf");
        Files.writeString(file, Files.readString(file).replace("alias = HILL", "alias = DALE"));
        Census atStart = Census.of(bed, node);

        for (String plugin : plugins) {
            String packet = "Q7A" + plugins.indexOf(plugin) + ">APRS,WIDE1-1:>" + plugin;
            awaitRepeat(busy.hub(), packet);
            busy.update(plugin);
            assertNotRepeatedAgain(busy.hub(), packet);
        }
        // Now each is replaced by a manager, and through a shell, that have been replaced themselves.
        plugins.forEach(busy::update);
        Wait.until("no more than " + atStart, () -> Census.of(bed, node), now -> now.isWithin(atStart));

        assertEquals(List.of(), busy.finish());
        assertEquals(List.of(), busy.linkChanges());
        assertEquals(1, busy.hub().connections(), "the TNC was dialled again");
        assertEquals(links, linkIds(node));
        assertTrue(node.shell("node:heard").contains("Q6OLD"));
        assertFalse(node.shell("plugin:list").contains("faulty"));
        assertEquals(
                List.of(),
                node.log().lines().filter(line -> line.contains(" ERROR ")).toList());
        assertEquals("changed [node]: alias", node.shell("node:reload").strip());
    }

    private static List<String> linkIds(NodeProcess node) {
        return node.shell("node:links")
                .lines()
                .filter(line -> line.contains(" open "))
                .map(line -> line.strip().split(" ", 2)[0])
                .sorted()
                .toList();
    }

    private static void awaitRepeat(KissHub hub, String packet) {
        hub.sendUi(packet);
        hub.next(frame -> isRepeatOf(packet, frame));
    }

    /** Packets are repeated in order, so once a later one is back the duplicate has been dropped. */
    private static void assertNotRepeatedAgain(KissHub hub, String packet) {
        hub.sendUi(packet);
        awaitRepeat(hub, packet + " later");
        assertEquals(
                1,
                hub.frames().stream().filter(frame -> isRepeatOf(packet, frame)).count(),
                packet);
    }

    private static boolean isRepeatOf(String packet, Frame frame) {
        return !frame.repeatedBy().isEmpty()
                && frame.body().toLatin1().endsWith(packet.substring(packet.indexOf(':') + 1));
    }
}

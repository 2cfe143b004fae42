package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;

/** The assembled node's D-RATS commands and sections, with no real peer. */
class DratsIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void twoNodesChatAndSendFilesAndFormsThroughUpdatesAndReloads() throws IOException {
        String address = Loopback.address(Loopback.freePort());
        String hillSections =
                "[node]\ncall = N0NOD\n[user N0FAR]\npassword = secret\n[drats]\n[ratflector]\nlogin = yes\nlisten = "
                        + address + "\n";
        NodeProcess hill = bed.stoppedNode(hillSections).launch();
        NodeProcess far =
                bed.node("[node]\ncall = N0FAR\n[drats]\nratflector-password = secret\nratflector = " + address + "\n");
        hill.awaitReady();
        far.awaitShell("drats:links", "up, ");

        assertTrue(far.shell("drats:ping n0nod").contains("Running Trellis"));
        far.shell("drats:chat good morning");
        hill.awaitShell("drats:chat", "good morning");
        assertTrue(far.shell("drats:ask N0NOD version").contains("Trellis"));

        Bytes content = Bytes.of(new Random(1).ints(20_000).toArray());
        Path file = Files.write(far.home().resolve("map.bin"), content.toArray());
        String progress = far.shell("drats:send N0NOD " + file);
        assertTrue(progress.contains("%, running") && progress.contains("100%, complete"), progress);
        assertArrayEquals(content.toArray(), Files.readAllBytes(hill.home().resolve("data/drats/received/map.bin")));
        assertTrue(far.shellFailure("drats:send N0NOD missing.bin").contains("there is no file"));

        String clients = hill.shell("drats:links");
        hill.shell("plugin:update drats");
        hill.reload(hillSections + "[mail]\ncall = N0NOD-8\n");
        hill.shell("plugin:update mail");
        far.shell("drats:message N0NOD Hello some text");
        hill.awaitShell("drats:transfers", "complete: message 1");
        assertEquals(clients, hill.shell("drats:links"));
    }
}

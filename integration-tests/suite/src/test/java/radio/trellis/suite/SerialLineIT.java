package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;
import radio.trellis.suite.upgrade.Census;

/** The real serial library on a pseudo-terminal, which is named by a link as one under /dev/serial/by-id is. */
class SerialLineIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static KissHub air;
    private static Path device;
    private static Program cable;
    private static NodeProcess node;
    private static int stations;

    @BeforeAll
    static void start() {
        air = BED.kissHub();
        device = BED.folder("by-id").resolve("usb-TNC-if00");
        cable = BED.serialTnc(device, air);
        node = BED.node(configuration(""));
    }

    @AfterEach
    void theLineCarriesACall() {
        node.awaitPort("vhf", "up");
        String call = "Q2U" + ++stations;
        Dialogue user = air.awaitClients(1).station(call).connect("N0NOD");
        Exchanges.usePrompt(user, call);
        user.send("B\r").awaitClose();
    }

    @Test
    void theDriverIsUpdatedAndReopensItsLineTenTimesAndLeavesNothingBehind() throws IOException {
        theLineCarriesACall();
        updateAndRestart();
        Census before = Census.of(BED, node);

        for (int i = 0; i < 10; i++) {
            updateAndRestart();
        }

        Wait.until("no more than " + before, () -> Census.of(BED, node), now -> now.isWithin(before));
    }

    @Test
    void aTncThatComesBackUnderAnotherNumberIsFoundAndTheOldHandleReleased() throws IOException {
        node.awaitPort("vhf", "up");
        Path old = device.toRealPath();
        Path elsewhere = device.resolveSibling("elsewhere");
        Program replugged = BED.serialTnc(elsewhere, air);

        cable.terminate().awaitExit();
        node.awaitPort("vhf", "down");
        Wait.until("the old handle to be released", () -> !holds(old));
        cable = replugged;
        Files.createSymbolicLink(device, elsewhere);

        node.awaitPort("vhf", "up");
        assertTrue(holds(elsewhere.toRealPath()));
    }

    @Test
    void aSecondNameForTheDeviceIsExplainedAndSoIsAPlainFile() throws IOException {
        node.awaitPort("vhf", "up");
        Path plain = Files.createFile(BED.folder("plain").resolve("file"));

        node.reload(configuration(port("twin", device.toRealPath()) + port("plain", plain)));

        node.awaitShell("node:ports", "this node already has " + device.toRealPath() + " open");
        node.awaitShell("node:ports", plain + ": not a serial device");
        node.reload(configuration(""));
    }

    @Test
    void aDeviceThatAnotherProgramHasLockedIsWaitedFor() {
        node.shell("plugin:stop kiss");
        Program owner = BED.debian(BED.folder("owner"), "flock", device.toString(), "sh", "-c", "echo locked; exec cat")
                .awaitOutput("locked");

        node.shell("plugin:start kiss");

        node.awaitShell("node:ports", "the device is in use by another program");
        owner.close();
    }

    @Test
    void everyKeyReachesTheLineOrTheTnc() throws IOException {
        node.reload(configuration("""
                speed = 19200
                flow = RTS-CTS
                persistence = 99
                slot-time = 70ms
                tx-tail = 20ms
                ackmode = yes
                tnc-buffer = 1000
                startup = wait 10ms
                """));

        Wait.until(
                "the parameters",
                () -> air.commands().containsAll(List.of(Bytes.of(2, 99), Bytes.of(3, 7), Bytes.of(4, 2))));
        Program stty = BED.debian(BED.folder("stty"), "stty", "-a", "-F", device.toString());
        stty.awaitOutput("speed 19200 baud").awaitOutput(" crtscts");
        Exchanges.assertContains("ackmode", node.shell("kiss:tncs"));
        node.reload(configuration(""));
    }

    private void updateAndRestart() throws IOException {
        Path line = device.toRealPath();
        node.shell("plugin:update kiss; plugin:stop kiss");
        Wait.until("the line to be closed", () -> !holds(line));
        node.shell("plugin:start kiss");
        theLineCarriesACall();
    }

    private static boolean holds(Path line) throws IOException {
        try (Stream<Path> descriptors =
                Files.list(Path.of("/proc/" + node.program().process().pid() + "/fd"))) {
            return descriptors
                    .map(SerialLineIT::target)
                    .anyMatch(name -> name.equals(line.toString()) || name.equals(line + " (deleted)"));
        }
    }

    private static String target(Path descriptor) {
        try {
            return Files.readSymbolicLink(descriptor).toString();
        } catch (IOException hasJustBeenClosed) {
            return "";
        }
    }

    private static String configuration(String more) {
        return "[node]\ncall = N0NOD\n" + port("vhf", device) + more;
    }

    private static String port(String name, Path path) {
        return "[port " + name + "]\ndriver = kiss-serial\nbitrate = 0\ndevice = " + path + "\n";
    }
}

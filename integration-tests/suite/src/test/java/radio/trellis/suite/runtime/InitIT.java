package radio.trellis.suite.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;

class InitIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void itListsSerialPortsOpensTheTncAndSaysWhatItHeard() throws IOException {
        KissHub hub = bed.kissHub();
        Path home = bed.folder("home");
        Path device = bed.folder("dev").resolve("tnc");
        bed.serialTnc(device, hub);
        Program init = bed.trellis("init", "--home", home.toString(), "--listen", "600");
        init.process().getOutputStream().write(("N0NOD\n" + device + "\n").getBytes(StandardCharsets.UTF_8));
        init.process().getOutputStream().close();

        init.awaitOutput("Serial ports on this machine:").awaitOutput("Opened " + device);
        hub.awaitClients(1).sendUi("Q2CAR-9>APRS:>passing");

        assertEquals(0, init.awaitOutput("It heard:").awaitOutput("Q2CAR-9").awaitExit());
        assertEquals(
                List.of(),
                hub.frames().stream()
                        .filter(frame -> !frame.body().toLatin1().endsWith(">passing"))
                        .toList());
    }

    @Test
    void aMissingOrSilentTncIsExplainedAndTheFileIsKept() {
        Path home = bed.folder("home");
        Program missing =
                bed.trellis("init", "--home", home.toString(), "--call", "N0NOD", "--tnc", home + "/unplugged");
        Program silent = bed.trellis(
                "init",
                "--home",
                home + "/b",
                "--call",
                "N0NOD",
                "--tnc",
                bed.kissHub().address(),
                "--listen",
                "1");

        assertEquals(
                0,
                missing.awaitOutput("unplugged is down")
                        .awaitOutput("Serial ports")
                        .awaitExit());
        assertTrue(Files.exists(home.resolve("trellis.conf")));
        assertEquals(0, silent.awaitOutput("Nothing was heard").awaitExit());
    }
}

package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** Slow data between a gateway and the node's real D-RATS and IGate. */
class DstarSlowDataIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    private record Site(NodeProcess node, DstarPeer repeater) {}

    private Site site(String call, String more) {
        String dsrp = Loopback.address(Loopback.freePort());
        DstarPeer repeater = bed.add(new DstarPeer(dsrp));
        String sections =
                "[node]\ncall = %s\n[drats]\n[dstar-gateway]\ncall = N0RPT\nlisten = %s\nrepeaters = B@%d\ndextra-listen = %d\ndrats = B\n";
        return new Site(
                bed.stoppedNode(sections.formatted(call, dsrp, repeater.port(), Loopback.freePort()) + more)
                        .launch(),
                repeater);
    }

    /** What MMDVMHost sent for a radio's DPRS report. */
    private static List<Bytes> capturedPosition() throws IOException {
        return Files.readAllLines(
                        Product.root().resolve("bundles/network/dstar/src/test/resources/captures/slow-data.txt"))
                .stream()
                .filter(line -> line.contains("gateway:20010 44535250219d73"))
                .map(line -> Bytes.hex(line.substring(line.lastIndexOf(' '))))
                .toList();
    }

    @Test
    void dratsCrossesTheAirAndAPositionReachesAprsIs() throws IOException {
        try (ServerSocket aprsIs = Loopback.listen(Loopback.freePort())) {
            Site near = site("N0NOD", "aprs = yes\n[igate]\nserver = " + aprsIs.getLocalPort() + "\n");
            Site far = site("N0FAR", "");
            for (Site site : List.of(near, far)) {
                site.node().awaitReady().awaitShell("drats:links", "local ");
                site.repeater().expect("Not linked");
            }
            far.node().shell("drats:chat good morning");
            near.repeater().repeat("N0FAR   ", far.repeater().nextTransmission());
            near.node().awaitShell("drats:stations", "N0FAR");

            aprsIs.setSoTimeout((int) Wait.PATIENCE.toMillis());
            try (Socket igate = aprsIs.accept()) {
                igate.setSoTimeout(aprsIs.getSoTimeout());
                BufferedReader lines =
                        new BufferedReader(new InputStreamReader(igate.getInputStream(), StandardCharsets.ISO_8859_1));
                igate.getOutputStream().write(Bytes.latin1("# server\r\n").toArray());
                assertTrue(lines.readLine().startsWith("user N0NOD"));
                igate.getOutputStream()
                        .write(Bytes.latin1("# logresp N0NOD verified, server TEST\r\n")
                                .toArray());
                near.node().awaitShell("aprs:igate", "logged in as");
                near.repeater().repeat("N0CALL  ", capturedPosition());
                assertEquals(
                        "N0CALL>API51,DSTAR*,qAR,N0NOD:!4903.50N/07201.75W>/Trellis test message", lines.readLine());
            }
        }
    }
}

package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Peers;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;

class DstarIT {
    private static final String NODE = "[node]\ncall = N0NOD\n";

    @RegisterExtension
    final TestBed bed = new TestBed();

    private final String dsrp = Loopback.address(Loopback.freePort());
    private final DstarPeer repeater = bed.add(new DstarPeer(dsrp));

    private String gateway(String reflector) {
        return "\n[dstar-gateway]\ncall = N0RPT\nlisten = %s\nrepeaters = B@%s\ndextra-listen = %d\nhosts = XRF999@%s\n"
                .formatted(dsrp, repeater.address(), Loopback.freePort(), reflector);
    }

    private void linkByUrCall() {
        repeater.expect("Not linked");
        repeater.talkAsRepeater("XRF999AL", "Q1ONE   ");
        repeater.expect("Linked to XRF999 A");
    }

    @Test
    void aSysopEnrolsLinksUpdatesBlocksAndRevokes() throws IOException {
        String dextra = Loopback.address(Loopback.freePort());
        int open = Loopback.freePort();
        NodeProcess node = bed.node(NODE + "[dextra]\ncall = XRF999\nlisten = " + dextra + "\nmodules = A, B, C, D\n"
                + "[dstar-reflector]\ncall = N0REF\nlisten = " + open + "\n");
        String enrolled = node.shell("dstar:enrol N0RPT B").strip();
        String ticket = enrolled.substring(enrolled.lastIndexOf(' ') + 1);
        node.reload(Files.readString(node.home().resolve("trellis.conf"))
                + gateway(dextra)
                + "reflector = %d\nticket = %s\nvoice-listen = %d\n".formatted(open, ticket, Loopback.freePort()));
        linkByUrCall();
        node.awaitShell("dstar:directory", "Q1ONE");
        DstarPeer other = bed.add(new DstarPeer(dextra));
        other.link();

        node.shell("plugin:update dstar");
        repeater.talkAsRepeater("CQCQCQ  ", "Q2TWO   ");
        other.hears("Q2TWO   ");
        other.talkAsGateway("Q3THR   ");
        repeater.hears("Q3THR   ");
        assertTrue(node.awaitShell("dstar:directory", "Q2TWO").contains("Q1ONE"));
        assertTrue(node.shell("dstar:heard").contains("Q3THR"));

        node.shell("dstar:block n0oth");
        node.shell("dstar:revoke N0RPT");
        String links = node.awaitShell("dstar:links", "refused");
        assertTrue(links.contains("linked out") && !links.contains("N0OTH"), links);
        assertFalse(node.log().contains(ticket.substring(ticket.lastIndexOf('.') + 1)));
    }

    @Test
    void theGatewayLinksToXlxdAndTalksBothWays() throws IOException {
        String program = Peers.fetched("TRELLIS_XLXD");
        Assumptions.assumeTrue(
                NetworkInterface.networkInterfaces().allMatch(each -> Unchecked.get(each::isLoopback)),
                "xlxd has fixed ports and may call home, so it runs only where there is nothing but loopback");
        Path folder = bed.folder("xlxd");
        Files.writeString(folder.resolve("xlxd.whitelist"), "*\n");
        Program xlxd = bed.start(
                        "xlxd",
                        new ProcessBuilder(program, "XLX999", "127.0.0.99", "127.0.0.99").directory(folder.toFile()))
                .awaitOutput("started and listening");
        bed.node(NODE + gateway("127.0.0.99:30001"));
        linkByUrCall();
        DstarPeer other = bed.add(new DstarPeer("127.0.0.99:30001"));
        other.link();

        repeater.talkAsRepeater("CQCQCQ  ", "N0ONE   ");
        other.hears("N0ONE   ");
        xlxd.awaitOutput("Closing stream");
        other.talkAsGateway("N0TWO   ");
        repeater.hears("N0TWO   ");
    }
}

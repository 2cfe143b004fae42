package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Endpoint;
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
                .formatted(dsrp, repeater.port(), Loopback.freePort(), reflector);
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

        node.shell("dstar:unblock N0OTH");
        other.link();
        node.shell("dstar:unlink B");
        repeater.expect("Not linked");
        node.shell("dstar:link b xrf999 c");
        repeater.expect("Linked to XRF999 C");
    }

    @Test
    void theGatewayLinksToXlxdAndTalksBothWays() throws IOException {
        String program = isolated("TRELLIS_XLXD");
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

    @Test
    void ircDdbGatewayLinksByDextraAndByDcsAndTalksBothWays() throws IOException {
        String program = isolated("TRELLIS_IRCDDBGATEWAY");
        NodeProcess node =
                bed.node(NODE + "[dextra]\ncall = XRF999\nlisten = 127.0.0.98:30001\ndcs-listen = 127.0.0.98:30051\n");
        DstarPeer other = bed.add(new DstarPeer("127.0.0.98:30001"));
        other.link();
        Path folder = bed.folder("ircddbgateway");
        Files.writeString(folder.resolve("DExtra_Hosts.txt"), "XRF999 127.0.0.98\n");
        Files.writeString(folder.resolve("DCS_Hosts.txt"), "DCS999 127.0.0.98\n");
        Files.writeString(folder.resolve("ircddbgateway"), """
                gatewayCallsign=N0RPT
                gatewayAddress=127.0.0.97
                hbAddress=127.0.0.1
                hbPort=%d
                icomAddress=127.0.0.97
                repeaterBand1=B
                repeaterAddress1=127.0.0.1
                repeaterPort1=%d
                ircddbEnabled=0
                ircddbEnabled2=0
                ccsEnabled=0
                xlxEnabled=0
                dplusEnabled=0
                aprsEnabled=0
                infoEnabled=0
                """.formatted(
                        Endpoint.parse(dsrp).port(), repeater.port()));
        ProcessBuilder builder = new ProcessBuilder(program, "-foreground", "-confdir", folder.toString());
        builder.environment().put("HOME", folder.toString());
        bed.start("ircddbgateway", builder.directory(folder.toFile()));
        repeater.expect("Not linked");

        for (String name : List.of("XRF", "DCS")) {
            repeater.talkAsRepeater(name + "999AL", "Q1ONE   ");
            repeater.expect("Linked to " + name + "999 A");
            repeater.talkAsRepeater("CQCQCQ  ", "Q2" + name + "   ");
            other.hears("Q2" + name + "   ");
            other.talkAsGateway("Q3" + name + "   ");
            repeater.hears("Q3" + name + "   ");
        }
        String links = node.shell("dstar:links");
        assertEquals(
                List.of(true),
                links.lines()
                        .filter(line -> line.contains("N0RPT B"))
                        .map(line -> line.contains("DCS"))
                        .toList(),
                links);
    }

    private static String isolated(String variable) throws IOException {
        String program = Peers.fetched(variable);
        Assumptions.assumeTrue(
                NetworkInterface.networkInterfaces().allMatch(each -> Unchecked.get(each::isLoopback)),
                "this peer has fixed ports and may call home, so it runs only where there is nothing but loopback");
        return program;
    }
}

package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** Two nodes, each with an open reflector and a gateway that is enrolled there. */
class DstarFederationIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    private record Site(NodeProcess node, int reflectorPort, String gateway, DstarPeer repeater) {
        String enrol(String call, String modules) {
            String answer = node.awaitReady()
                    .shell("dstar:enrol " + call + " " + modules)
                    .strip();
            return answer.substring(answer.lastIndexOf(' ') + 1);
        }

        void startGateway(String call) throws IOException {
            String ticket = enrol(call, "B");
            node.reload(Files.readString(node.home().resolve("trellis.conf")) + gateway + "ticket = " + ticket + "\n");
            node.awaitShell("dstar:links", "registered");
        }
    }

    private Site site(String reflector, String call) {
        int port = Loopback.freePort();
        String dsrp = Loopback.address(Loopback.freePort());
        DstarPeer repeater = bed.add(new DstarPeer(dsrp, call));
        String gateway = """

                [dstar-gateway]
                call = %s
                listen = %s
                repeaters = B@%d
                dextra-listen = {free-port}
                voice-listen = {free-port}
                reflector = %d
                """.formatted(call, dsrp, repeater.port(), port);
        String sections =
                "[node]\ncall = %s\n[dstar-reflector]\ncall = %s\nlisten = %d\n".formatted(call, reflector, port);
        return new Site(bed.stoppedNode(sections).launch(), port, gateway, repeater);
    }

    @Test
    void aCallFollowsAStationFromOneReflectorToTheOther() throws IOException {
        Site west = site("N0WEST", "N0AAA");
        Site east = site("N0EAST", "N0CCC");
        String ticket = east.enrol("N0WEST", "reflector");
        west.node()
                .awaitReady()
                .shell("config:set dstar-reflector peers=" + ticket + "@127.0.0.1:" + east.reflectorPort());
        west.node().awaitShell("dstar:links", "federated");
        west.startGateway("N0AAA");
        east.startGateway("N0CCC");

        for (List<Site> pair : List.of(List.of(east, west), List.of(west, east))) {
            Site visited = pair.get(0);
            Site caller = pair.get(1);
            visited.repeater().talkAsRepeater("CQCQCQ  ", "Q2ROAM  ");
            Pattern listed = Pattern.compile("dstar-reflector +Q2ROAM");
            visited.node().awaitShell("dstar:directory", listed);
            Wait.until(
                    "the other reflector to let go",
                    () -> !listed.matcher(caller.node().shell("dstar:directory"))
                            .find());
            caller.repeater().talkAsRepeater("Q2ROAM  ", "Q1ONE   ");
            visited.repeater().hears("Q1ONE   ");
        }

        String secret = ticket.substring(ticket.lastIndexOf('.') + 1);
        for (NodeProcess node : List.of(west.node(), east.node())) {
            assertFalse((node.log() + node.shell("node:status") + node.shell("dstar:links")).contains(secret));
        }
    }
}

package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

class CrowdedPromptIT {
    private static final int STATIONS = 5000;
    private static final int AT_ONCE = 100;
    private static final Callsign NODE = Callsign.parse("N0NOD");

    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void fiveThousandSessionsFitTheHeapAndCrossAnUpgradeUntilTheSysopShutsDown() {
        KissHub hub = bed.kissHub();
        int telnet = Loopback.freePort();
        NodeProcess node = bed.node(hub.portSection("vhf") + """

                [node]
                call = N0NOD
                [telnet]
                listen = %s
                [user N0SYS]
                password = secret
                level = 255
                """.formatted(Loopback.address(telnet)));
        hub.awaitClients(1);
        Set<Callsign> greeted = ConcurrentHashMap.newKeySet();
        // The test plays the stations: each acknowledges its greeting, and agrees to be disconnected.
        hub.lose(frame -> {
            FrameType type = KissHub.typeOf(frame);
            if (type == FrameType.I || type == FrameType.DISC) {
                greeted.add(frame.destination());
                boolean poll = (frame.body().at(0) & 0x10) != 0;
                Control answer = type == FrameType.I
                        ? Control.supervisory(FrameType.RR, poll, 1)
                        : Control.unnumbered(FrameType.UA, poll);
                hub.send(Frame.response(NODE, frame.destination(), List.of(), answer.encode(false)));
            }
            return false;
        });
        for (int station = 1; station <= STATIONS; station++) {
            hub.send(Frame.command(
                    NODE,
                    new Callsign("Q" + station, 0),
                    List.of(),
                    Control.unnumbered(FrameType.SABM, true).encode(false)));
            int called = station;
            if (called % AT_ONCE == 0) {
                Wait.until(called + " greetings", () -> greeted.size() == called);
            }
        }
        node.shell("plugin:update prompt");
        Dialogue sysop = bed.tcp(telnet).send("n0sys\r\nsecret\r\ni\r\n");
        sysop.expect("users: " + (STATIONS + 1) + "\r\n");
        sysop.send("sys shutdown\r\n");
        assertEquals(0, node.program().awaitExit());
    }
}

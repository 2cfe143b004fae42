package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Frame;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Peers;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;

/** The monitor of the assembled node, and its captures as tshark reads them. */
class MonitorIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static KissHub hub;
    private static NodeProcess node;

    @BeforeAll
    static void start() {
        hub = BED.kissHub();
        node = BED.node("[node]\ncall = N0NOD\n[capture]\nports = uhf\n" + hub.portSection("vhf") + "\n"
                + BED.kissHub().portSection("uhf"));
        node.awaitPort("vhf", "up");
        node.awaitPort("uhf", "up");
    }

    @Test
    void aWatcherSeesItsFramesDecodedThoughTheDecoderIsUpdated() {
        Program watcher =
                BED.trellis("shell", "--home", node.home().toString(), "node:monitor vhf --call Q2CAR --count 1");
        node.awaitShell("node:status", "watchers 1");
        node.shell("plugin:update aprs");
        hub.sendUi("Q3OTH>APRS:>not wanted");
        hub.sendUi("Q2CAR-9>APRS,WIDE2-1:!4607.80N/10031.20W>\033[2J");

        assertEquals(0, watcher.awaitExit());
        List<String> lines = watcher.output().lines().toList();
        assertEquals(
                "vhf rx Q2CAR-9>APRS,WIDE2-1 <UI pid=F0 len=24> !4607.80N/10031.20W><0x1b>[2J",
                lines.get(0).split(" ", 2)[1]);
        assertTrue(lines.get(1).contains("APRS position"), watcher.output());
        assertEquals("", node.shell("node:monitor --call Q9NIL --for 10ms"));
    }

    /** The parameters that Dire Wolf and LinBPQ offer, in their opposite byte orders. */
    @Test
    void xidIsShownByNameAndExplainedOnce() {
        Program watcher = BED.trellis("shell", "--home", node.home().toString(), "node:monitor --type XID --count 2");
        node.awaitShell("node:status", "watchers 1");
        for (String parameters : List.of(
                "0017 02022100 030386a822 06020800 080120 09020bb8 0a010a",
                "0010 02020021 030322a486 06020800 080107")) {
            hub.send(Frame.command(
                    Callsign.parse("Q3OTH"), Callsign.parse("Q2XID"), List.of(), Bytes.hex("bf 8280" + parameters)));
        }

        assertEquals(0, watcher.awaitExit());
        assertTrue(
                watcher.output()
                        .matches(
                                ".*<XID cmd P len=27>\n.*modulo 128.*window 32.*\n.*<XID cmd P len=20>\n.*modulo 8.*window 7.*\n"),
                watcher.output());
    }

    @Test
    void tsharkReadsCapturesThatWentThroughAnUpdate() {
        Peers.debian("tshark");
        node.shell("monitor:capture air.pcapng");
        hub.sendUi("Q2USR-3>CQ:before");
        node.awaitShell("node:heard", "Q2USR-3");
        node.shell("node:send uhf ONE x");
        node.awaitShell("node:status", Pattern.compile("monitor:capture .*frames captured 2"));
        node.shell("plugin:update monitor; node:send uhf TWO y");
        node.awaitShell("node:status", Pattern.compile("monitor:capture .*frames captured 3"));
        node.awaitShell("node:status", Pattern.compile("\ncapture .*frames captured 2"));
        node.shell("monitor:capture --stop");

        List<String> sent = List.of("uhf 2 N0NOD ONE 0xf0 78", "uhf 2 N0NOD TWO 0xf0 79");
        assertEquals(sent, tshark("log/capture.pcapng"));
        assertEquals(List.of("vhf 1 Q2USR-3 CQ 0xf0 6265666f7265", sent.get(0), sent.get(1)), tshark("air.pcapng"));
    }

    private static List<String> tshark(String file) {
        List<String> arguments = new ArrayList<>(List.of("-n", "-r", file, "-T", "fields"));
        Stream.of(
                        "frame.interface_name",
                        "frame.packet_flags_direction",
                        "_ws.col.Source",
                        "_ws.col.Destination",
                        "ax25.pid",
                        "data.data")
                .forEach(field -> arguments.addAll(List.of("-e", field)));
        Program tshark = BED.debian(node.home(), "tshark", arguments.toArray(String[]::new));
        assertEquals(0, tshark.awaitExit(), tshark.output());
        return tshark.output()
                .lines()
                .filter(line -> line.contains("\t"))
                .map(line -> line.replace("0x0000000", "").replace('\t', ' '))
                .toList();
    }
}

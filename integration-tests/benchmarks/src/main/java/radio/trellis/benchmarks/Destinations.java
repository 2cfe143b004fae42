package radio.trellis.benchmarks;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.AddressField;
import radio.trellis.api.frame.Frame;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.KissSocket;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** What a NET/ROM table of 500 destinations costs, and one of 5,000. */
final class Destinations {
    private static final Callsign NEIGHBOUR = Callsign.parse("Q1FAR");
    private static final int PER_FRAME = 10;
    private static final int FULL_FRAME = 238;
    private static final int HEARINGS = 500;
    private static final int BROADCASTS = 3;

    private Destinations() {}

    static void measure(TestBed bed, Results results) {
        results.table(List.of("destinations", "CPU to hear them, ms", "CPU to broadcast them, ms", "RSS, MiB"));
        for (int size : List.of(500, 5000)) {
            KissHub hub = bed.kissHub();
            NodeProcess node =
                    bed.node("[node]\ncall = N0NOD\n" + hub.portSection("vhf") + "[netrom]\nports = vhf:255\n");
            hub.awaitClients(1);
            hear(hub, node, size, "WARM");
            double hearing = millis(node, () -> hear(hub, node, size, "DONE")) / HEARINGS;
            broadcast(hub, node, "WARM2");
            double sending =
                    millis(node, () -> IntStream.range(0, BROADCASTS).forEach(i -> broadcast(hub, node, "LAST" + i)));
            results.row(List.of(
                    Integer.toString(size),
                    Results.format("%.2f", hearing),
                    Results.format("%.0f", sending / BROADCASTS),
                    Footprint.residentMebibytes(node)));
            node.close();
        }
    }

    private static void hear(KissHub hub, NodeProcess node, int size, String marker) {
        Bytes table = Bytes.join(IntStream.range(0, size / PER_FRAME)
                .mapToObj(frame -> nodes(IntStream.range(0, PER_FRAME)
                        .mapToObj(i -> "Q" + (frame * PER_FRAME + i))
                        .toList()))
                .toList());
        for (int i = 0; i < HEARINGS; i++) {
            hub.sendRaw(table);
        }
        hub.sendRaw(nodes(List.of(marker)));
        node.awaitShell("netrom:neighbours", " " + (size + (marker.equals("WARM") ? 2 : 3)) + " ");
    }

    /** A broadcast ends with the destination that was learnt last. */
    private static void broadcast(KissHub hub, NodeProcess node, String marker) {
        hub.sendRaw(nodes(List.of(marker)));
        Wait.until("the broadcast to end", () -> {
            node.shell("netrom:broadcast");
            Frame last = hub.next(frame -> frame.uiInformation().length() < FULL_FRAME
                    || frame.uiInformation().toLatin1().contains(marker));
            return last.uiInformation().toLatin1().contains(marker);
        });
    }

    /** A NODES frame in KISS, in which each name is both a callsign and its alias. */
    private static Bytes nodes(List<String> names) {
        ByteBuffer out = ByteBuffer.allocate(256).put((byte) 0xFF).put(alias("FAR"));
        for (String name : names) {
            AddressField.write(out, Callsign.parse(name), 0);
            AddressField.write(out.put(alias(name)), NEIGHBOUR, 0);
            out.put((byte) 200);
        }
        Frame frame = Frame.ui(Callsign.parse("NODES"), NEIGHBOUR, List.of(), Pid.NETROM, Bytes.drain(out.flip()));
        return KissSocket.encode(KissSocket.DATA, frame.encode());
    }

    private static byte[] alias(String name) {
        return Bytes.latin1(Results.format("%-6s", name)).toArray();
    }

    private static double millis(NodeProcess node, Runnable work) {
        Duration before = Footprint.processorTime(node);
        work.run();
        return (double) Footprint.processorTime(node).minus(before).toMillis();
    }
}

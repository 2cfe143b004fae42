package radio.trellis.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import radio.trellis.suite.harness.EverySection;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;

/** Memory and idle processor time, of a small node that has done some work and of one with every section. */
final class Footprint {
    private static final int FRAMES = 300;
    private static final Duration SETTLING = Duration.ofSeconds(10);
    private static final Duration IDLING = Duration.ofSeconds(30);

    private Footprint() {}

    static void measure(TestBed bed, Results results) {
        KissHub hub = bed.kissHub();
        Map<String, NodeProcess> nodes = new LinkedHashMap<>();
        nodes.put(
                "digipeater and prompt",
                bed.node("[node]\ncall = N0DIG\n" + hub.portSection("vhf") + "[aprs]\nports = vhf\n"));
        nodes.put("every bundle configured", bed.node(EverySection.configuration()));

        hub.awaitClients(1);
        for (int i = 0; i < FRAMES; i++) {
            hub.sendUi("Q2A" + i + ">APRS,WIDE2-2:>status");
            hub.next(frame -> !frame.repeatedBy().isEmpty());
        }
        hub.station("Q2USR").connect("N0DIG").send("MH\rB\r").awaitClose();

        Stopwatch.pause(SETTLING);
        Map<NodeProcess, Duration> before = new HashMap<>();
        nodes.values().forEach(node -> before.put(node, processorTime(node)));
        Stopwatch.pause(IDLING);
        results.table(List.of("node", "RSS, MiB", "idle CPU, % of one core"));
        nodes.forEach((name, node) -> results.row(List.of(
                name,
                residentMebibytes(node),
                Results.format(
                        "%.2f",
                        100.0
                                * processorTime(node)
                                        .minus(Objects.requireNonNull(before.get(node)))
                                        .toMillis()
                                / IDLING.toMillis()))));
    }

    static String residentMebibytes(NodeProcess node) {
        return mebibytes(node, "VmRSS");
    }

    static String mebibytes(NodeProcess node, String key) {
        Path status = Path.of("/proc", Long.toString(node.program().process().pid()), "status");
        String kibibytes = Results.procValue(status, key).orElseThrow().replace(" kB", "");
        return Results.format("%.1f", Long.parseLong(kibibytes) / 1024.0);
    }

    static Duration processorTime(NodeProcess node) {
        return node.program().process().info().totalCpuDuration().orElseThrow();
    }
}

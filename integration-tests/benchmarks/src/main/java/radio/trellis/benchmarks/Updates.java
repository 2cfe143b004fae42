package radio.trellis.benchmarks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import radio.trellis.soak.BusyNetwork;
import radio.trellis.soak.script.Runner;
import radio.trellis.soak.world.RealWorld;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.upgrade.Census;

/** Updates of every plugin in turn, under traffic: the pause, what is lost, and what is left behind. */
final class Updates {
    private static final int CENSUSES = 5;
    private static final double MIB = 1 << 20;

    private Updates() {}

    static void measure(TestBed bed, Results results, int count) {
        RealWorld world = new RealWorld(bed);
        BusyNetwork busy = BusyNetwork.forUpdates(bed, world);
        NodeProcess node = world.node(busy.hill().home());
        List<String> plugins = BusyNetwork.plugins();
        List<String> upsets = busy.recordUpsets();
        Map<Integer, Census> censuses = new LinkedHashMap<>();
        Map<String, List<Double>> pauses = new LinkedHashMap<>();
        for (int i = 0; i < count; i++) {
            if (i % Math.max(1, count / CENSUSES) == 0) {
                censuses.put(i, Census.of(bed, node));
            }
            String plugin = plugins.get(i % plugins.size());
            pauses.computeIfAbsent(plugin, unused -> new ArrayList<>())
                    .add((double) busy.update(plugin).toMillis());
        }
        pauses.put("all", pauses.values().stream().flatMap(List::stream).toList());
        censuses.put(count, Census.of(bed, node));
        List<String> lost = busy.finish();

        results.table(List.of("plugin", "updates", "median pause, ms", "99th percentile", "worst"));
        pauses.forEach((plugin, values) -> {
            Samples samples = new Samples(values);
            results.row(List.of(
                    plugin,
                    "" + values.size(),
                    whole(samples.median()),
                    whole(samples.percentile(99)),
                    whole(samples.percentile(100))));
        });
        results.paragraph(Results.format(
                "%d rounds of traffic lost or damaged, and %d frames that made, repaired or ended a link, in %.1f MiB checked.",
                lost.size(),
                upsets.size(),
                busy.runners().stream().mapToLong(Runner::bytes).sum() / MIB));
        results.table(List.of(
                "updates",
                "threads",
                "outside pools",
                "descriptors",
                "class loaders",
                "bundles",
                "live heap, MiB",
                "RSS, MiB"));
        censuses.forEach((updates, census) -> results.row(row(updates, census)));
        if (!lost.isEmpty() || !upsets.isEmpty()) {
            throw new AssertionError("connections suffered: " + lost + upsets);
        }
    }

    private static List<String> row(int updates, Census census) {
        return List.of(
                "" + updates,
                whole((double) census.allThreads()),
                whole((double) census.lastingThreads()),
                whole((double) census.descriptors()),
                whole((double) census.classLoaders()),
                whole((double) census.bundles()),
                Results.format("%.1f", census.liveBytes() / MIB),
                Results.format("%.1f", census.residentBytes() / MIB));
    }

    private static String whole(double value) {
        return Results.format("%.0f", value);
    }
}

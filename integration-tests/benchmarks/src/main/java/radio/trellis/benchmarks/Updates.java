package radio.trellis.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.upgrade.BusyNode;
import radio.trellis.suite.upgrade.Census;

/** Updates of every plugin in turn, under traffic: the pause, what is lost, and what is left behind. */
final class Updates {
    private Updates() {}

    static void measure(TestBed bed, Results results, int count) {
        BusyNode busy = new BusyNode(bed);
        List<String> plugins = BusyNode.plugins();
        Census before = Census.of(bed, busy.node());
        String memoryBefore = Footprint.residentMebibytes(busy.node());
        busy.forgetWaits();
        Map<String, List<Double>> pauses = new LinkedHashMap<>();
        for (int i = 0; i < count; i++) {
            String plugin = plugins.get(i % plugins.size());
            pauses.computeIfAbsent(plugin, unused -> new ArrayList<>())
                    .add((double) busy.update(plugin).toMillis());
        }
        pauses.put("all", pauses.values().stream().flatMap(List::stream).toList());
        // The collections of a census stop the node too.
        Duration longestWait = busy.longestWait();
        Census after = Census.of(bed, busy.node());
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
                "%d transfers lost or damaged, and %d frames that made, reset or ended a link, in %.1f MiB carried."
                        + " The slowest block took %d ms from end to end.",
                lost.size(), busy.linkChanges().size(), busy.bytesCarried() / 1048576.0, longestWait.toMillis()));
        results.table(List.of(
                "",
                "threads",
                "outside pools",
                "descriptors",
                "class loaders",
                "bundles",
                "live heap, MiB",
                "RSS, MiB"));
        results.row(row("before", before, memoryBefore));
        results.row(row("after", after, Footprint.residentMebibytes(busy.node())));
        if (!lost.isEmpty() || !busy.linkChanges().isEmpty()) {
            throw new AssertionError("connections suffered: " + lost + busy.linkChanges());
        }
    }

    private static List<String> row(String when, Census census, String resident) {
        return List.of(
                when,
                whole((double) census.allThreads()),
                whole((double) census.lastingThreads()),
                whole((double) census.descriptors()),
                whole((double) census.classLoaders()),
                whole((double) census.bundles()),
                Results.format("%.1f", census.liveBytes() / 1048576.0),
                resident);
    }

    private static String whole(double value) {
        return Results.format("%.0f", value);
    }
}

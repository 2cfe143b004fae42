package radio.trellis.benchmarks;

import java.util.List;

/** Repeated measurements of one thing, in rising order. */
record Samples(List<Double> values) {
    Samples {
        values = values.stream().sorted().toList();
    }

    double median() {
        return (values.get((values.size() - 1) / 2) + values.get(values.size() / 2)) / 2;
    }

    /** By nearest rank. */
    double percentile(int percent) {
        return values.get(Math.max(0, (int) Math.ceil(values.size() * percent / 100.0) - 1));
    }

    /** As {@code 67.9 (65.0-71.2)}. */
    String medianAndRange() {
        return Results.format("%.1f (%.1f-%.1f)", median(), percentile(0), percentile(100));
    }
}

package radio.trellis.soak;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** What a node uses, measured again and again, and whether that levels off. */
final class Levels {
    /** With fewer, a third of the run has too few to tell a trend from chance. */
    static final int ENOUGH = 9;

    /**
     * @param slack by how much the median of the last third of the run may exceed that of the middle third; the first is
     *     for warming up
     */
    record Gauge(String name, double slack) {}

    private final List<Gauge> gauges;
    private final List<double[]> rows = new ArrayList<>();

    Levels(Gauge... gauges) {
        this.gauges = List.of(gauges);
    }

    String heading() {
        return gauges.stream().map(Gauge::name).collect(Collectors.joining(" | ", "| Cycle | ", " |\n"))
                + "| --- ".repeat(gauges.size() + 1) + "|";
    }

    /** Takes a value for each gauge, and returns them as a row of the table. */
    String add(double... values) {
        rows.add(values.clone());
        return Arrays.stream(values)
                .mapToObj(value -> String.format(Locale.ROOT, value == Math.rint(value) ? "%.0f" : "%.1f", value))
                .collect(Collectors.joining(" | ", "| " + rows.size() + " | ", " |"));
    }

    boolean areEnough() {
        return rows.size() >= ENOUGH;
    }

    List<String> stillRising() {
        List<String> rising = new ArrayList<>();
        int third = rows.size() / 3;
        for (int i = 0; areEnough() && i < gauges.size(); i++) {
            double middle = median(i, rows.size() - 2 * third, third);
            double last = median(i, rows.size() - third, third);
            if (last - middle > gauges.get(i).slack()) {
                rising.add(String.format(
                        Locale.ROOT,
                        "%s does not level off: %.1f, then %.1f",
                        gauges.get(i).name(),
                        middle,
                        last));
            }
        }
        return rising;
    }

    private double median(int gauge, int from, int count) {
        double[] sorted = rows.subList(from, from + count).stream()
                .mapToDouble(row -> row[gauge])
                .sorted()
                .toArray();
        return (sorted[count / 2] + sorted[(count - 1) / 2]) / 2;
    }
}

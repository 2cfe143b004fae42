package radio.trellis.benchmarks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;

/** Goodput against loss as SVG: a panel for each bit rate, a line for each pairing. */
final class Plot {
    private static final int PANEL = 400;
    private static final int LEFT = 60;
    private static final int WIDTH = 310;
    private static final int TOP = 40;
    private static final int HEIGHT = 260;
    private static final int LEGEND_TOP = TOP + HEIGHT + 65;
    private static final int LEGEND_LINE = 18;
    private static final int GRID_STEP = 10;

    /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
    private static final Map<Pairing, String> COLOURS = Map.of(
            Pairing.KISS, "#0072b2",
            Pairing.ACKMODE, "#56b4e9",
            Pairing.AUDIO, "#009e73",
            Pairing.TO_DIREWOLF, "#e69f00",
            Pairing.FROM_DIREWOLF, "#cc79a7",
            Pairing.DIREWOLF, "#000000");

    private record Point(int bitrate, Pairing pairing, int loss, double goodput) {}

    private final List<Point> points = new ArrayList<>();
    private final StringBuilder svg = new StringBuilder();

    void add(int bitrate, Pairing pairing, int loss, double goodput) {
        points.add(new Point(bitrate, pairing, loss, goodput));
    }

    String toSvg() {
        List<Integer> bitrates = points.stream().map(Point::bitrate).distinct().toList();
        List<Pairing> pairings = points.stream().map(Point::pairing).distinct().toList();
        svg.setLength(0);
        draw(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>",
                PANEL * Math.max(1, bitrates.size()), LEGEND_TOP + LEGEND_LINE * pairings.size());
        draw("<rect width='100%%' height='100%%' fill='white'/>");
        for (int i = 0; i < bitrates.size(); i++) {
            draw("<g transform='translate(%d %d)'>", i * PANEL + LEFT, TOP);
            axes(bitrates.get(i));
            for (Pairing pairing : pairings) {
                line(bitrates.get(i), pairing);
            }
            draw("</g>");
        }
        for (int i = 0; i < pairings.size(); i++) {
            int y = LEGEND_TOP + i * LEGEND_LINE;
            draw("<path d='M%d %dh24' stroke='%s' stroke-width='3'/>", LEFT, y - 4, colour(pairings.get(i)));
            draw("<text x='%d' y='%d'>%s</text>", LEFT + 32, y, pairings.get(i).label);
        }
        draw("</svg>");
        return svg.toString();
    }

    private void axes(int bitrate) {
        draw("<text x='%d' y='-16' text-anchor='middle' font-weight='bold'>%d bit/s</text>", WIDTH / 2, bitrate);
        for (int goodput = floor(); goodput <= 100; goodput += GRID_STEP) {
            draw("<path d='M0 %.1fh%d' stroke='#dddddd'/>", y(goodput), WIDTH);
            draw("<text x='-8' y='%.1f' text-anchor='end'>%d</text>", y(goodput) + 4, goodput);
        }
        points.stream()
                .map(Point::loss)
                .distinct()
                .forEach(loss ->
                        draw("<text x='%.1f' y='%d' text-anchor='middle'>%d</text>", x(loss), HEIGHT + 18, loss));
        draw("<text x='%d' y='%d' text-anchor='middle'>frames lost, %%</text>", WIDTH / 2, HEIGHT + 36);
        draw(
                "<text transform='rotate(-90)' x='%d' y='-40' text-anchor='middle'>goodput, %% of the bit rate</text>",
                -HEIGHT / 2);
    }

    private void line(int bitrate, Pairing pairing) {
        StringJoiner path = new StringJoiner(" ");
        points.stream()
                .filter(point -> point.bitrate() == bitrate && point.pairing() == pairing)
                .sorted(Comparator.comparingInt(Point::loss))
                .forEach(point -> {
                    double x = x(point.loss());
                    double y = y(point.goodput());
                    path.add(Results.format("%.1f,%.1f", x, y));
                    draw("<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>", x, y, colour(pairing));
                });
        draw("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", path, colour(pairing));
    }

    private static String colour(Pairing pairing) {
        return Objects.requireNonNull(COLOURS.get(pairing));
    }

    private int floor() {
        return (int) points.stream().mapToDouble(Point::goodput).min().orElse(0) / GRID_STEP * GRID_STEP;
    }

    private double x(int loss) {
        return (double) WIDTH
                * loss
                / Math.max(1, points.stream().mapToInt(Point::loss).max().orElse(0));
    }

    private double y(double goodput) {
        return HEIGHT * (100 - goodput) / (100 - floor());
    }

    private void draw(String pattern, Object... values) {
        svg.append(Results.format(pattern, values)).append('\n');
    }
}

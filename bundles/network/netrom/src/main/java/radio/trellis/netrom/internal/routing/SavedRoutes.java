package radio.trellis.netrom.internal.routing;

import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;

/**
 * Routes as text, to outlive a restart. After the heading each line is {@code CALL PORT NEIGHBOUR QUALITY VIA ALIAS},
 * where VIA is the digipeaters with commas, or a dash; the alias may be missing.
 */
public final class SavedRoutes {
    private static final String FORMAT = "trellis netrom routes ";
    private static final String HEADING = FORMAT + 1;

    /** What an empty table is saved as. */
    public static final String NONE = HEADING + "\n";

    private static final Pattern LINE = Pattern.compile("(\\S+) (\\S+) (\\S+) (\\d{1,3}) (\\S+) ?([!-~]{0,6})");

    private SavedRoutes() {}

    public static boolean isOfAnotherVersion(String text) {
        String first = text.lines().findFirst().orElse("").strip();
        return first.startsWith(FORMAT) && !first.equals(HEADING);
    }

    /** Leaves out the obsolescence, so that the text stays the same while the network does. */
    public static String write(RoutingTable table) {
        StringBuilder text = new StringBuilder(NONE);
        for (Destination destination : table.destinations()) {
            for (Route.ByQuality route : destination.byQuality()) {
                if (!route.locked() && route.quality() > 0) {
                    Neighbour neighbour = route.neighbour();
                    StringJoiner via = new StringJoiner(",").setEmptyValue("-");
                    neighbour.via().forEach(call -> via.add(call.toString()));
                    text.append(destination.call())
                            .append(' ')
                            .append(neighbour.id().port())
                            .append(' ')
                            .append(neighbour.id().call())
                            .append(' ')
                            .append(route.quality())
                            .append(' ')
                            .append(via)
                            .append(' ')
                            .append(destination.alias())
                            .append('\n');
                }
            }
        }
        return text.toString();
    }

    /**
     * Adds the routes that the table does not have. Nobody knows how long the node was off, so they are used but not
     * advertised until they are heard again.
     *
     * @param problems told of a heading or line that cannot be read
     */
    public static void read(String text, RoutingTable table, Consumer<String> problems) {
        List<String> lines = text.lines().map(String::strip).toList();
        if (!lines.isEmpty() && !lines.get(0).equals(HEADING)) {
            problems.accept("the saved routes do not start with '" + HEADING + "', and were not loaded");
            return;
        }
        for (int i = 1; i < lines.size(); i++) {
            try {
                readLine(lines.get(i), table);
            } catch (IllegalArgumentException e) {
                problems.accept("line " + (i + 1) + " of the saved routes was skipped: " + e.getMessage());
            }
        }
    }

    private static void readLine(String line, RoutingTable table) {
        Matcher fields = LINE.matcher(line);
        if (!fields.matches()) {
            throw new IllegalArgumentException("it is not CALL PORT NEIGHBOUR QUALITY VIA ALIAS");
        }
        Callsign call = Callsign.parse(fields.group(1));
        NeighbourId id = new NeighbourId(fields.group(2), Callsign.parse(fields.group(3)));
        int quality = Math.min(255, Integer.parseInt(fields.group(4)));
        List<Callsign> via = fields.group(5).equals("-")
                ? List.of()
                : Stream.of(fields.group(5).split(",", -1)).map(Callsign::parse).toList();
        int obsolescence = Math.max(1, table.policy().minObsolescence() - 1);
        table.neighbour(id)
                .or(() -> table.admit(id, via))
                .filter(neighbour -> table.destination(call)
                        .filter(known -> known.hasRouteVia(neighbour))
                        .isEmpty())
                .ifPresent(neighbour ->
                        table.put(call, fields.group(6), new Route.ByQuality(neighbour, quality, obsolescence, false)));
    }
}

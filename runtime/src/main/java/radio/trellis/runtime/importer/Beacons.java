package radio.trellis.runtime.importer;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** What the formats' beacons have in common. */
final class Beacons {
    private Beacons() {}

    /** A destination, then digipeaters. */
    static void path(Section beacon, List<String> path, Statement from) {
        beacon.set("to", Words.at(path, 0), from);
        if (path.size() > 1) {
            beacon.add("via", Words.from(path, 1), from);
        }
    }

    /** Moves an option such as {@code lat}, if it was given, to its key. */
    static void move(
            Map<String, String> options,
            String option,
            Section beacon,
            String key,
            UnaryOperator<String> conversion,
            Statement from) {
        String value = options.remove(option);
        if (value != null) {
            beacon.set(key, conversion.apply(value), from);
        }
    }

    static void moveVia(Map<String, String> options, Section beacon, Statement from) {
        String via = options.remove("via");
        if (via != null) {
            beacon.add("via", Words.items(via), from);
        }
    }

    static void reportRest(Map<String, String> options, Statement from) {
        if (!options.isEmpty()) {
            from.except(String.join(", ", options.keySet()));
        }
    }
}

package radio.trellis.netrom.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Frame;
import radio.trellis.netrom.internal.routing.NeighbourId;
import radio.trellis.netrom.internal.routing.RoutingPolicy;
import radio.trellis.netrom.internal.wire.Names;

/** Reads the items of the lists in {@code [netrom]}. Each method throws an exception that shows the right form. */
final class ConfigItems {
    private static final int DEFAULT_PORT_QUALITY = 192;
    private static final int BEST = 255;

    private ConfigItems() {}

    static Map.Entry<String, Integer> port(String item) {
        List<String> words = words(item.replace(':', ' '), 1, 2, "PORT:QUALITY");
        return Map.entry(portName(words.get(0)), words.size() == 2 ? quality(words.get(1)) : DEFAULT_PORT_QUALITY);
    }

    static RoutingPolicy.OwnNode application(String item) {
        List<String> words = words(item, 1, 2, "ALIAS:CALL, or ALIAS:CALL QUALITY");
        Callsign call = call(words.get(0));
        if (call.isPlaceholder()) {
            throw new IllegalArgumentException(call + " is a placeholder, not a callsign");
        }
        return new RoutingPolicy.OwnNode(alias(words.get(0)), call, words.size() == 2 ? quality(words.get(1)) : BEST);
    }

    static RoutingPolicy.LockedNeighbour neighbour(String item) {
        String form = "PORT CALL QUALITY, then perhaps via CALL ...";
        List<String> words = words(item, 3, 4 + Frame.MAX_HOPS, form);
        if (words.size() > 3 && (words.size() == 4 || !words.get(3).equalsIgnoreCase("via"))) {
            throw notOfForm(item, form);
        }
        List<Callsign> via = words.stream().skip(4).map(Callsign::parse).toList();
        return new RoutingPolicy.LockedNeighbour(neighbourId(words.get(0), words.get(1)), quality(words.get(2)), via);
    }

    static RoutingPolicy.LockedRoute route(String item) {
        List<String> words = words(item, 4, 4, "ALIAS:CALL PORT NEIGHBOUR QUALITY");
        return new RoutingPolicy.LockedRoute(
                alias(words.get(0)),
                call(words.get(0)),
                neighbourId(words.get(1), words.get(2)),
                quality(words.get(3)));
    }

    static RoutingPolicy.Block block(String item) {
        List<String> words = words(item, 1, 2, "CALL, or PORT CALL");
        Optional<String> port = words.size() == 2 ? Optional.of(portName(words.get(0))) : Optional.empty();
        return new RoutingPolicy.Block(port, Callsign.parse(words.get(words.size() - 1)));
    }

    static NeighbourId neighbourId(String port, String call) {
        return new NeighbourId(portName(port), Callsign.parse(call));
    }

    private static String portName(String word) {
        return word.toLowerCase(Locale.ROOT);
    }

    private static Callsign call(String label) {
        return Callsign.parse(label.substring(label.lastIndexOf(':') + 1));
    }

    private static String alias(String label) {
        String alias = label.substring(0, Math.max(0, label.lastIndexOf(':'))).toUpperCase(Locale.ROOT);
        if (!Names.isAlias(alias)) {
            throw new IllegalArgumentException("'" + alias + "' is not an alias: use up to six letters and digits");
        }
        return alias;
    }

    private static int quality(String word) {
        if (!word.matches("\\d{1,3}") || Integer.parseInt(word) > BEST) {
            throw new IllegalArgumentException("'" + word + "' is not a quality from 0 to 255");
        }
        return Integer.parseInt(word);
    }

    private static List<String> words(String item, int fewest, int most, String form) {
        List<String> words = List.of(item.strip().replaceAll("\\s*:\\s*", ":").split("\\s+", -1));
        if (words.size() < fewest || words.size() > most) {
            throw notOfForm(item, form);
        }
        return words;
    }

    private static IllegalArgumentException notOfForm(String item, String form) {
        return new IllegalArgumentException("'" + item + "' is not " + form);
    }
}

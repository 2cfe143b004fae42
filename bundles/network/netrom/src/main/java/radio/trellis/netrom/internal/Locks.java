package radio.trellis.netrom.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.api.config.Outcome;
import radio.trellis.netrom.internal.routing.NeighbourId;

/**
 * The sysop's changes to neighbours and routes, from Gogo or the prompt. Each is written to trellis.conf, and takes
 * effect through the handover that follows.
 */
final class Locks {
    private final Supplier<NetromConfig> config;
    private final ConfigFile file;

    Locks(Supplier<NetromConfig> config, ConfigFile file) {
        this.config = config;
        this.file = file;
    }

    String lockNeighbour(String item) {
        return add(
                "neighbours",
                config.get().neighbours(),
                item,
                old -> ConfigItems.neighbour(old).id());
    }

    String unlockNeighbour(String port, String call) {
        NeighbourId id = ConfigItems.neighbourId(port, call);
        return remove(
                "neighbours",
                config.get().neighbours(),
                old -> ConfigItems.neighbour(old).id().equals(id));
    }

    String lockRoute(String item) {
        return add(
                "routes",
                config.get().routes(),
                item,
                old -> List.of(
                        ConfigItems.route(old).call(), ConfigItems.route(old).neighbour()));
    }

    String unlockRoutes(String call) {
        Callsign destination = Callsign.parse(call);
        return remove(
                "routes",
                config.get().routes(),
                old -> ConfigItems.route(old).call().equals(destination));
    }

    String block(String item) {
        return add("blocked", config.get().blocked(), item, ConfigItems::block);
    }

    String unblock(String item) {
        return remove(
                "blocked", config.get().blocked(), old -> ConfigItems.block(old).equals(ConfigItems.block(item)));
    }

    String advertise(String item) {
        return add(
                "applications",
                config.get().applications(),
                item,
                old -> ConfigItems.application(old).call());
    }

    String stopAdvertising(String call) {
        Callsign application = Callsign.parse(call);
        return remove(
                "applications",
                config.get().applications(),
                old -> ConfigItems.application(old).call().equals(application));
    }

    String set(String key, String value) {
        return describe(file.set("netrom", Map.of(key.toLowerCase(Locale.ROOT), value)));
    }

    /** Adds an item, in place of any that is about the same thing. */
    private String add(String key, String[] items, String item, Function<String, Object> subject) {
        Object about = subject.apply(item);
        Stream<String> others =
                Stream.of(items).filter(old -> !subject.apply(old).equals(about));
        return set(key, Stream.concat(others, Stream.of(item)).collect(Collectors.joining(", ")));
    }

    private String remove(String key, String[] items, Predicate<String> which) {
        List<String> rest = Stream.of(items).filter(which.negate()).toList();
        if (rest.size() == items.length) {
            throw new IllegalArgumentException("that is not among the " + key + " of [netrom]");
        }
        return rest.isEmpty() ? describe(file.unset("netrom", key)) : set(key, String.join(", ", rest));
    }

    private static String describe(Outcome outcome) {
        return outcome.orThrow().changes().isEmpty() ? "no change" : String.join("; ", outcome.changes());
    }
}

package radio.trellis.dstar.internal.gateway;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.api.service.Scope;
import radio.trellis.dstar.internal.control.ControlClient;
import radio.trellis.dstar.internal.control.Directory;
import radio.trellis.dstar.internal.control.Line;
import radio.trellis.dstar.internal.control.Location;
import radio.trellis.dstar.internal.wire.Addresses;

/** The gateway's cache of the directory. An old entry is checked with the reflector, or trusted if that is down. */
final class Lookups {
    private static final Duration PATIENCE = Duration.ofSeconds(3);
    private static final int MAX_QUERIES = 256;

    private record Query(String key, Consumer<Optional<Location>> answer) {}

    final Directory cache = new Directory();

    private final Scope scope;
    private final ControlClient client;
    private final Duration life;
    private final Map<String, Query> queries = new HashMap<>();
    private long trustedSince;
    private long lastId;

    Lookups(Scope scope, ControlClient client, Duration life) {
        this.scope = scope;
        this.client = client;
        this.life = life;
    }

    /** News may have been missed, so each entry is to be checked at its next use. */
    void distrust() {
        trustedSince = scope.now();
    }

    Optional<Location> cached(String key) {
        return client.isUp()
                ? cache.learntSince(key, Math.max(trustedSince, scope.now() - life.toNanos()))
                : cache.get(key);
    }

    void find(String key, Consumer<Optional<Location>> answer) {
        Optional<Location> known = cached(key);
        if (known.isPresent() || !client.isUp() || queries.size() >= MAX_QUERIES) {
            answer.accept(known);
            return;
        }
        String id = Long.toString(++lastId);
        queries.put(id, new Query(key, answer));
        scope.counter("queries").increment();
        scope.after(PATIENCE, () -> {
            if (queries.remove(id) != null) {
                answer.accept(cache.get(key));
            }
        });
        client.send(Line.of("QUERY", id, key));
    }

    void line(Line line) {
        switch (line.verb()) {
            case "FOUND" -> answered(line.id(), Optional.of(line.location()));
            case "UNKNOWN" -> answered(line.id(), Optional.empty());
            case "UPDATE" -> cache.update(line.key(), line.location(), scope.now());
            case "WITHDRAW" -> cache.withdraw(line.key());
            default -> {}
        }
    }

    private void answered(String id, Optional<Location> found) {
        Query query = queries.remove(id);
        if (query == null) {
            return;
        }
        found.ifPresentOrElse(
                location -> {
                    // An answer also vouches for the repeater and its address, which is what a reply will need.
                    cache.put(Directory.ADDRESS + Addresses.format(location.address()), location, scope.now());
                    cache.put(Directory.REPEATER + location.repeater(), location, scope.now());
                    cache.put(query.key(), location, scope.now());
                },
                () -> cache.withdraw(query.key()));
        query.answer().accept(found);
    }
}

package radio.trellis.dstar.internal.reflector;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;
import radio.trellis.dstar.internal.control.Directory;
import radio.trellis.dstar.internal.control.Line;
import radio.trellis.dstar.internal.control.Location;
import radio.trellis.dstar.internal.control.Ticket;
import radio.trellis.dstar.internal.wire.Addresses;

/**
 * The directory of a reflector and its federation. A query or a piece of news carries an id, and is passed on to the
 * other reflectors only when that id is new, so no ring of reflectors makes a loop.
 */
final class Registry {
    private static final Duration PATIENCE = Duration.ofSeconds(1);
    private static final Duration FOREIGN_LIFE = Duration.ofMinutes(10);
    private static final int MAX_IDS = 8192;
    private static final int MAX_QUERIES = 4096;

    private record Query(String key, Consumer<Optional<Location>> answer) {}

    private final Scope scope;
    private final boolean relays;
    private final Seats seats;
    private final Supplier<List<Neighbour>> peers;
    private final Directory stations = new Directory();
    private final Directory foreign = new Directory();
    private final Set<String> seen = new LinkedHashSet<>();
    private final Map<String, Query> queries = new HashMap<>();

    Registry(Scope scope, boolean relays, Seats seats, Supplier<List<Neighbour>> peers) {
        this.scope = scope;
        this.relays = relays;
        this.seats = seats;
        this.peers = peers;
    }

    /** A station talked on one of this reflector's repeaters. Old news is told again, in case a reflector missed it. */
    void heard(String station, Location location) {
        if (!stations.learntSince(station, scope.now() - FOREIGN_LIFE.toNanos()).equals(Optional.of(location))) {
            stations.put(station, location, scope.now());
            foreign.withdraw(station);
            spread(location.line("UPDATE", newId(), station), null);
        }
    }

    void moved(Location location) {
        String key = Directory.REPEATER + location.repeater();
        stations.update(key, location, scope.now());
        spread(location.line("UPDATE", newId(), key), null);
    }

    void withdraw(String key) {
        stations.withdraw(key);
        spread(Line.of("WITHDRAW", newId(), key), null);
    }

    /** News may have been missed while a reflector was away. */
    void peerJoined() {
        foreign.clear();
    }

    void find(String key, Consumer<Optional<Location>> answer) {
        Optional<Location> known = own(key).or(() -> foreign.learntSince(key, scope.now() - FOREIGN_LIFE.toNanos()));
        if (known.isPresent() || peers.get().isEmpty()) {
            answer.accept(known);
        } else {
            ask(newId(), key, null, answer);
        }
    }

    void fromPeer(Neighbour peer, Line line) {
        switch (line.verb()) {
            case "QUERY" -> query(peer, line.id(), line.key());
            case "FOUND" -> found(peer, line);
            case "UPDATE" -> update(peer, line);
            case "WITHDRAW" -> {
                String key = line.key();
                if (isNew(line.id()) && own(key).isEmpty()) {
                    foreign.withdraw(key);
                    spread(line, peer);
                }
            }
            default -> {}
        }
    }

    void list(Table table) {
        seats.all()
                .forEach(seat -> seat.repeaters()
                        .forEach(repeater -> table.add(
                                scope.name(),
                                Directory.REPEATER + repeater,
                                repeater,
                                seat.address().map(Addresses::format).orElse("unproven"))));
        stations.list(scope.name(), table);
        foreign.list(scope.name() + " (federated)", table);
    }

    State save() {
        return State.part().put("stations", stations.save()).put("foreign", foreign.save());
    }

    void restore(State saved) {
        stations.restore(saved.getPart("stations"));
        foreign.restore(saved.getPart("foreign"));
    }

    private Optional<Location> own(String key) {
        if (key.startsWith(Directory.ADDRESS)) {
            return seats.at(Addresses.parse(key.substring(1)))
                    .flatMap(seat -> seat.repeaters().stream().findFirst().flatMap(seat::locate));
        }
        return key.startsWith(Directory.REPEATER)
                ? seats.locate(key.substring(1))
                : stations.get(key).flatMap(location -> seats.locate(location.repeater()));
    }

    private void query(Neighbour peer, String id, String key) {
        if (!isNew(id)) {
            scope.counter("queries seen twice").increment();
            return;
        }
        Consumer<Optional<Location>> answer =
                found -> found.ifPresent(location -> peer.send(location.line("FOUND", id, key)));
        Optional<Location> known = own(key);
        if (known.isPresent()) {
            answer.accept(known);
        } else {
            ask(id, key, peer, answer);
        }
    }

    private void ask(String id, String key, @Nullable Neighbour from, Consumer<Optional<Location>> answer) {
        if (queries.size() >= MAX_QUERIES) {
            answer.accept(Optional.empty());
            return;
        }
        queries.put(id, new Query(key, answer));
        scope.after(PATIENCE, () -> {
            if (queries.remove(id) != null) {
                answer.accept(Optional.empty());
            }
        });
        toPeers(Line.of("QUERY", id, key), from);
    }

    private void found(Neighbour peer, Line line) {
        reached(peer, line).ifPresent(location -> {
            Query query = queries.remove(line.id());
            if (query != null) {
                foreign.put(query.key(), location, scope.now());
                query.answer().accept(Optional.of(location));
            }
        });
    }

    private void update(Neighbour peer, Line line) {
        String key = line.key();
        if (isNew(line.id())) {
            reached(peer, line).ifPresent(location -> {
                stations.withdraw(key);
                foreign.update(key, location, scope.now());
                spread(line, peer);
            });
        }
    }

    /** Where voice goes for what a peer reports. Empty if it lays claim to a repeater that is registered here. */
    private Optional<Location> reached(Neighbour peer, Line line) {
        Location told = line.location();
        if (seats.locate(told.repeater()).isPresent()) {
            return Optional.empty();
        }
        return relays ? peer.address().map(hop -> new Location(told.repeater(), hop)) : Optional.of(told);
    }

    private void spread(Line news, @Nullable Neighbour from) {
        toPeers(news, from);
        if (!relays) {
            List.copyOf(seats.all()).stream()
                    .filter(seat -> !seat.member.isReflector())
                    .forEach(seat -> seat.send(news));
        }
    }

    private void toPeers(Line line, @Nullable Neighbour except) {
        peers.get().stream().filter(peer -> !peer.equals(except)).forEach(peer -> peer.send(line));
    }

    private String newId() {
        String id = Ticket.random();
        isNew(id);
        return id;
    }

    private boolean isNew(String id) {
        boolean added = seen.add(id);
        if (seen.size() > MAX_IDS) {
            seen.remove(seen.iterator().next());
        }
        return added;
    }
}

package radio.trellis.netrom.internal.routing;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import radio.trellis.api.common.Callsign;
import radio.trellis.netrom.internal.wire.Names;
import radio.trellis.netrom.internal.wire.NodesBroadcast;

/** The neighbours and destinations, and the rules by which routes enter, age and leave. */
public final class RoutingTable {
    public static final int MAX_NEIGHBOURS = 256;

    private static final int AGE_ON_LINK_FAILURE = 2;

    private final RoutingPolicy policy;
    private final Consumer<String> onRefused;
    private final Map<NeighbourId, Neighbour> neighbours = new LinkedHashMap<>();
    private final Map<Callsign, Destination> destinations = new LinkedHashMap<>();

    /** Starts with the sysop's locked neighbours and routes. {@code onRefused} is told when a limit keeps one out. */
    public RoutingTable(RoutingPolicy policy, Consumer<String> onRefused) {
        this.policy = policy;
        this.onRefused = onRefused;
        for (RoutingPolicy.LockedNeighbour locked : policy.neighbours()) {
            if (policy.linkQuality(locked.id()) > 0) {
                neighbours.put(locked.id(), new Neighbour(locked.id(), locked.quality(), true, locked.via()));
            }
        }
        for (RoutingPolicy.LockedRoute locked : policy.routes()) {
            admit(locked.neighbour(), List.of())
                    .ifPresent(
                            neighbour -> put(locked.call(), locked.alias(), lockedRoute(neighbour, locked.quality())));
        }
        neighbours.values().stream()
                .filter(Neighbour::isLocked)
                .forEach(neighbour -> put(neighbour.id().call(), "", lockedRoute(neighbour, neighbour.quality())));
    }

    public RoutingPolicy policy() {
        return policy;
    }

    public Collection<Neighbour> neighbours() {
        return Collections.unmodifiableCollection(neighbours.values());
    }

    public Collection<Destination> destinations() {
        return Collections.unmodifiableCollection(destinations.values());
    }

    public Optional<Neighbour> neighbour(NeighbourId id) {
        return Optional.ofNullable(neighbours.get(id));
    }

    public Optional<Destination> destination(Callsign call) {
        return Optional.ofNullable(destinations.get(call));
    }

    /** By callsign, or else by alias in any letter case. */
    public Optional<Destination> find(String name) {
        return Callsign.tryParse(name)
                .flatMap(this::destination)
                .or(() -> destinations.values().stream()
                        .filter(destination ->
                                !name.isEmpty() && destination.alias().equalsIgnoreCase(name))
                        .findFirst());
    }

    /** A station as a neighbour, unless it is blocked, on a port without NET/ROM, or one too many. */
    public Optional<Neighbour> admit(NeighbourId id, List<Callsign> via) {
        int quality = policy.linkQuality(id);
        if (quality == 0) {
            return Optional.empty();
        }
        if (!neighbours.containsKey(id) && neighbours.size() >= MAX_NEIGHBOURS) {
            onRefused.accept(id + " was not taken as a neighbour: the limit is " + MAX_NEIGHBOURS);
            return Optional.empty();
        }
        Neighbour neighbour = neighbours.computeIfAbsent(id, unused -> new Neighbour(id, quality, false, via));
        neighbour.reachedVia(via);
        return Optional.of(neighbour);
    }

    public void hear(Neighbour sender, NodesBroadcast broadcast) {
        put(sender.id().call(), broadcast.alias(), heardRoute(sender, sender.quality()));
        for (NodesBroadcast.Entry entry : broadcast.entries()) {
            if (entry.call().equals(sender.id().call())) {
                continue;
            }
            int quality = (entry.quality() * sender.quality() + 128) / 256;
            if (quality >= policy.minQuality() && !policy.isOwn(entry.neighbour())) {
                put(entry.call(), entry.alias(), heardRoute(sender, quality));
            } else {
                // Too poor now, or it leads back here: either way what the sender said before no longer holds.
                change(entry.call(), destination -> destination.removeByQuality(sender));
            }
        }
    }

    /** Notes the way back to a packet's origin if there is no other, so that it can be answered. */
    public void notice(Callsign origin, Neighbour cameFrom) {
        Destination known = destinations.get(origin);
        if (known == null
                || (known.byTime().isEmpty() && known.byQuality().get(0).quality() == 0)) {
            put(origin, "", heardRoute(cameFrom, 0));
        }
    }

    public void put(Callsign call, String alias, Route route) {
        if (policy.isOwn(call) || call.equals(Names.KEEPALIVE) || call.equals(Names.PROBE)) {
            return;
        }
        // A neighbour's own entry always gets in, and no neighbour can take all the room from the others.
        if (!destinations.containsKey(call)
                && !call.equals(route.neighbour().id().call())) {
            if (destinations.size() >= policy.maxNodes() || route.neighbour().destinations >= shareOfOneNeighbour()) {
                onRefused.accept("a node from " + route.neighbour().id() + " was left out: max-nodes is "
                        + policy.maxNodes() + ", of which one neighbour may bring " + shareOfOneNeighbour());
                return;
            }
        }
        putBack(call, alias, route);
    }

    /** Adds a route that was admitted before a handover, whatever the limits now say. */
    void putBack(Callsign call, String alias, Route route) {
        if (!policy.isOwn(call)) {
            Destination destination = destinations.computeIfAbsent(call, Destination::new);
            destination.name(alias);
            destination.put(route);
        }
    }

    public void withdraw(Callsign call, Neighbour neighbour) {
        change(call, destination -> destination.removeByTime(neighbour));
    }

    /** Removes the INP3 routes through a neighbour, and returns their destinations. */
    public List<Callsign> withdrawAll(Neighbour neighbour) {
        List<Callsign> affected = new ArrayList<>();
        changeAll(destination -> {
            if (destination.removeByTime(neighbour)) {
                affected.add(destination.call());
            }
        });
        return affected;
    }

    public void forget(Callsign call) {
        change(call, Destination::removeLearnt);
    }

    public void linkFailed(Neighbour neighbour) {
        if (!neighbour.isSuspect()) {
            neighbour.setSuspect(true);
            changeAll(destination -> destination.age(neighbour::equals, AGE_ON_LINK_FAILURE));
        }
    }

    /** One round of ageing. A neighbour goes when it has no routes left, unless it is still in use. */
    public void age(Predicate<Neighbour> inUse) {
        changeAll(destination -> {
            destination.age(any -> true, 1);
            destination.detourVia(null);
        });
        neighbours.values().removeIf(neighbour -> neighbour.destinations == 0 && !inUse.test(neighbour));
    }

    /** What a broadcast says of a destination or application, if anything. */
    public Optional<NodesBroadcast.Entry> advertisement(Callsign call) {
        for (RoutingPolicy.OwnNode own : policy.applications()) {
            if (own.call().equals(call)) {
                return Optional.of(new NodesBroadcast.Entry(
                        call, own.alias(), policy.self().call(), own.quality()));
            }
        }
        return destination(call)
                .flatMap(destination -> destination.byQuality().stream()
                        .filter(route ->
                                route.quality() > 0 && !route.neighbour().isSuspect())
                        .filter(route -> route.locked() || route.obsolescence() >= policy.minObsolescence())
                        .findFirst()
                        .map(route -> new NodesBroadcast.Entry(
                                call,
                                destination.alias(),
                                route.neighbour().id().call(),
                                route.quality())));
    }

    private int shareOfOneNeighbour() {
        return policy.maxNodes() * 3 / 4;
    }

    private Route heardRoute(Neighbour neighbour, int quality) {
        return new Route.ByQuality(neighbour, quality, policy.obsolescence(), false);
    }

    private Route lockedRoute(Neighbour neighbour, int quality) {
        return new Route.ByQuality(neighbour, quality, policy.obsolescence(), true);
    }

    private void change(Callsign call, Consumer<Destination> change) {
        destinations.computeIfPresent(call, (unused, destination) -> {
            change.accept(destination);
            return destination.isUnreachable() ? null : destination;
        });
    }

    private void changeAll(Consumer<Destination> change) {
        destinations.values().forEach(change);
        destinations.values().removeIf(Destination::isUnreachable);
    }
}

package radio.trellis.ax25.internal;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Switchboard;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;

/** Every link of the node, and what they have in common. */
final class Links {
    static final int MAX_LINKS = 10_000;

    private final Scope scope;
    private final Ax25Settings settings;
    private final Map<Route.Key, Link> byKey = new LinkedHashMap<>();
    private final Map<String, Transmitter> transmitters = new LinkedHashMap<>();

    /** Calls that wait for an earlier connection between the same stations to finish closing. */
    private final Map<Route.Key, Set<Circuit>> waiting = new LinkedHashMap<>();

    private final Stations stations = new Stations();
    private final Budget budget = new Budget(6 << 20);
    private final Budget partMessages = new Budget(4 << 20);

    Links(Scope scope, Ax25Settings settings) {
        this.scope = scope;
        this.settings = settings;
    }

    Scope scope() {
        return scope;
    }

    long now() {
        return scope.now();
    }

    Switchboard switchboard() {
        return scope.switchboard();
    }

    LinkSettings settings(String port) {
        return settings.forPort(port);
    }

    Stations stations() {
        return stations;
    }

    /** Frames to be sent, and those that came early. Past the limit each link keeps only what it needs to make progress. */
    Budget budget() {
        return budget;
    }

    /** Segmented and compressed messages of which only the start has come. */
    Budget partMessages() {
        return partMessages;
    }

    void count(String counter) {
        scope.counter(counter).increment();
    }

    void badInput(Route route, MalformedException cause) {
        scope.badInput(route.remote() + " on " + route.port() + ": " + cause.getMessage());
    }

    Transmitter transmitter(Port port) {
        Transmitter transmitter = transmitters.get(port.name());
        if (transmitter == null) {
            transmitter = new Transmitter(scope, port, settings(port.name()));
            transmitters.put(port.name(), transmitter);
        }
        return transmitter;
    }

    @Nullable
    Link find(Route.Key key) {
        return byKey.get(key);
    }

    List<Link> all() {
        return List.copyOf(byKey.values());
    }

    boolean isFull() {
        return byKey.size() >= MAX_LINKS;
    }

    Link open(Port port, Route route, Terms terms, boolean incoming) {
        Link link = new Link(this, transmitter(port), route, terms, incoming);
        stations.remind(link);
        byKey.put(route.key(), link);
        scope.counter("links").set(byKey.size());
        return link;
    }

    void remove(Link link) {
        byKey.remove(link.route().key());
        if (!link.route().standsIn()) {
            stations.linkEnded(link.route());
        }
        scope.counter("links").set(byKey.size());
        vacated(link.route().key());
    }

    void dial(Circuit circuit) {
        int pid = Dialling.pid(circuit.peer());
        Port port = Dialling.port(scope.ports(), circuit.peer());
        Route route = Dialling.route(port, circuit.local().callsign(), circuit.peer());
        Link link = byKey.get(route.key());
        if (link == null && isFull()) {
            circuit.close(CloseReason.refused("the node is at its limit of " + MAX_LINKS + " links"));
            return;
        }
        if (link == null) {
            boolean extended = settings(route.port()).allowsV22(route.remote()) && !stations.isV20(route, now());
            link = open(port, route, Terms.assumed(extended), false);
            count("calls made");
        }
        Optional<Session> existing = link.sessions().find(pid);
        if (link.phase() == Phase.RELEASING
                || existing.filter(Session::isClosing).isPresent()) {
            hold(route.key(), circuit);
        } else if (existing.isPresent()) {
            circuit.close(CloseReason.refused(route.local() + " is already connected to " + route.remote()));
        } else {
            link.sessions().join(circuit, pid);
            link.update();
        }
    }

    /** A connection or a link has ended, so a call that was waiting for it may go ahead. */
    void vacated(Route.Key key) {
        if (waiting.containsKey(key)) {
            scope.execute(() ->
                    Optional.ofNullable(waiting.remove(key)).orElse(Set.of()).forEach(this::redial));
        }
    }

    void portRemoved(String name) {
        if (transmitters.remove(name) != null) {
            all().stream()
                    .filter(link -> link.route().port().equals(name))
                    .forEach(link -> link.end(CloseReason.unreachable("port " + name + " has been removed")));
        }
    }

    void save(State state) {
        stations.save(state);
        state.put("transmitters", transmitters.values(), Transmitter::save)
                .put("links", byKey.values(), Link::save)
                .put(
                        "waiting",
                        waiting.values().stream().flatMap(Set::stream).toList(),
                        circuit -> State.part().put("circuit", circuit.id()));
        byKey.values()
                .forEach(link -> scope.ports()
                        .transmitIfAbandoned(
                                link.transmitter().port(), link.route().command(Handshake.poll(FrameType.DISC))));
    }

    void restore(State saved) {
        stations.restore(saved);
        for (State part : saved.getList("transmitters")) {
            scope.ports()
                    .find(part.getString("port"))
                    .ifPresent(port -> transmitter(port).restore(part));
        }
        for (State part : saved.getList("links")) {
            Route route = Route.restore(part.getPart("route"));
            scope.ports()
                    .find(route.port())
                    .ifPresent(
                            port -> open(port, route, Terms.restore(part.getPart("terms")), part.getBoolean("incoming"))
                                    .restore(part));
        }
        List<Circuit> calls = saved.getList("waiting").stream()
                .flatMap(part -> switchboard().reclaimCircuit(part.getLong("circuit")).stream())
                .toList();
        // Nothing may change until the node lets this version run: if it never does, the saved state is used again.
        scope.execute(() -> {
            all().forEach(Link::update);
            calls.forEach(this::redial);
        });
    }

    /** What the caller sends stays in the connection, so a close is heard of only if there is nothing to deliver. */
    private void hold(Route.Key key, Circuit circuit) {
        Set<Circuit> calls = waiting.computeIfAbsent(key, unused -> new LinkedHashSet<>());
        calls.add(circuit);
        circuit.pause();
        circuit.handleWith(new ConnectionHandler() {
            @Override
            public void received(Message message) {}

            @Override
            public void closed(CloseReason reason) {
                calls.remove(circuit);
                circuit.close(reason);
            }
        });
    }

    private void redial(Circuit circuit) {
        try {
            dial(circuit);
        } catch (IllegalArgumentException e) {
            circuit.close(CloseReason.unreachable(String.valueOf(e.getMessage())));
        }
    }
}

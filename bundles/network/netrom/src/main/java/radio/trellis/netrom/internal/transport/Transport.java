package radio.trellis.netrom.internal.transport;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;
import radio.trellis.netrom.internal.wire.ConnectRequest;
import radio.trellis.netrom.internal.wire.Datagram;
import radio.trellis.netrom.internal.wire.Opcode;

/** Layer 4: this node's circuits, and which of them a packet belongs to. */
public final class Transport {
    public static final String SCHEME = "netrom";
    public static final int MAX_CIRCUITS = 2000;

    /** Layer 3, as layer 4 needs it. */
    public interface Carrier {
        /** Sends a packet of this node's own, and says whether there is a route. */
        boolean send(Datagram datagram);

        /** Moves a node's traffic to the route after its best, or on later attempts to those after that. */
        void tryAnotherRoute(Callsign node, int attempt);

        /** Moves a node's traffic to the neighbour that brought the packet now being handled. */
        void answerTheWayItCame(Callsign node);

        int fragmentSize();

        Address addressOf(Callsign node);
    }

    /** Without the SSID, since LinBPQ answers for an application under the node's own call. */
    private record FarEnd(String base, int number) {}

    private final Scope scope;
    private final TransportSettings settings;
    private final Carrier carrier;
    private final Map<Integer, Session> sessions = new LinkedHashMap<>();
    private final Map<FarEnd, List<CircuitEngine>> byFarEnd = new HashMap<>();

    public Transport(Scope scope, TransportSettings settings, Carrier carrier) {
        this.scope = scope;
        this.settings = settings;
        this.carrier = carrier;
    }

    public void dial(Circuit circuit, Callsign from, Callsign to) {
        if (sessions.size() >= MAX_CIRCUITS) {
            circuit.close(CloseReason.refused("NET/ROM is at its limit of " + MAX_CIRCUITS + " circuits"));
            return;
        }
        Callsign user = circuit.local().callsign().orElse(from);
        add(new Ends(freeNumber(), from, to, user, false), circuit).engine().connect();
        scope.counter("circuits called").increment();
    }

    /** Takes a packet addressed to this node or one of its applications. */
    public void received(Datagram datagram) throws MalformedException {
        switch (datagram.opcode()) {
            case CONNECT_REQUEST -> connectRequest(datagram);
            case CONNECT_TO_SERVICE -> refuse(datagram);
            case RESET -> resetByFarNode(datagram.origin(), datagram.circuit());
            case EXTENSION, UNKNOWN -> scope.counter("packets of unknown kinds").increment();
            default -> {
                Session session = sessions.get(datagram.circuit());
                // Quirk: LinBPQ answers for an application under the node's own call, so the origin proves nothing.
                if (session != null) {
                    session.received(datagram);
                } else {
                    noSuchCircuit(datagram);
                }
            }
        }
    }

    /** Sends again what is under way to the nodes that match. */
    public void resendTo(Predicate<Callsign> nodes) {
        engines().filter(engine -> nodes.test(engine.ends().remote())).forEach(CircuitEngine::resend);
    }

    /** Fails the calls being made to the nodes that match. Open circuits wait, in case a route comes back. */
    public void failCallsTo(Predicate<Callsign> nodes, CloseReason reason) {
        engines()
                .filter(engine -> engine.phase() == CircuitEngine.Phase.CONNECTING
                        && nodes.test(engine.ends().remote()))
                .forEach(engine -> engine.fail(reason));
    }

    public Set<Callsign> farNodes() {
        return engines().map(engine -> engine.ends().remote()).collect(Collectors.toSet());
    }

    /** What would end every circuit. */
    public List<Datagram> disconnectRequests() {
        return engines()
                .filter(engine -> engine.phase() != CircuitEngine.Phase.CONNECTING)
                .map(CircuitEngine::disconnectRequest)
                .toList();
    }

    public Table circuits() {
        Table table = new Table(
                "Circuit", "User", "Direction", "Here", "Far node", "State", "Window", "Waiting", "Compressed");
        engines()
                .forEach(engine -> table.add(
                        String.format(Locale.ROOT, "%04X", engine.ends().number()),
                        engine.ends().user(),
                        engine.ends().incoming() ? "in" : "out",
                        engine.ends().local(),
                        engine.ends().remote(),
                        engine.phase().name().toLowerCase(Locale.ROOT),
                        engine.flow().window(),
                        engine.flow().outstanding(),
                        engine.flow().compresses() ? "yes" : "no"));
        return table;
    }

    public State save() {
        return State.part().put("circuits", sessions.values(), Session::save);
    }

    public void restore(State state) {
        for (State saved : state.getList("circuits")) {
            scope.switchboard().reclaimCircuit(saved.getLong("connection")).ifPresent(circuit -> {
                Session session = add(Ends.restore(saved), circuit);
                session.restore(saved);
                if (session.engine().phase() != CircuitEngine.Phase.CONNECTING) {
                    index(session);
                }
            });
        }
    }

    TransportSettings settings() {
        return settings;
    }

    Carrier carrier() {
        return carrier;
    }

    /** Call it once the far end's number is known. */
    void index(Session session) {
        byFarEnd.computeIfAbsent(farEnd(session), unused -> new ArrayList<>(1)).add(session.engine());
    }

    void remove(Session session) {
        sessions.remove(session.engine().ends().number());
        byFarEnd.computeIfPresent(farEnd(session), (unused, engines) -> {
            engines.remove(session.engine());
            return engines.isEmpty() ? null : engines;
        });
        scope.counter("circuits").set(sessions.size());
    }

    private Stream<CircuitEngine> engines() {
        return List.copyOf(sessions.values()).stream().map(Session::engine);
    }

    private void connectRequest(Datagram datagram) throws MalformedException {
        ConnectRequest request = ConnectRequest.decode(datagram.body());
        for (CircuitEngine known : leadingTo(datagram.origin(), datagram.circuit())) {
            if (known.ends().incoming() && known.ends().remote().equals(datagram.origin())) {
                if (known.mayBeRepeatedBy(request)) {
                    known.accept(datagram.circuit(), request);
                    return;
                }
                known.forgottenByFarNode();
            }
        }
        Optional<Circuit> circuit = sessions.size() >= MAX_CIRCUITS
                ? Optional.empty()
                : scope.switchboard()
                        .offer(
                                Address.of(SCHEME, datagram.destination().toString()),
                                Address.of(SCHEME, request.node() + "/" + request.user()));
        if (circuit.isEmpty()) {
            refuse(datagram);
            return;
        }
        Session session = add(
                new Ends(freeNumber(), datagram.destination(), datagram.origin(), request.user(), true), circuit.get());
        session.engine().accept(datagram.circuit(), request);
        index(session);
        scope.counter("circuits accepted").increment();
    }

    private void refuse(Datagram request) {
        scope.counter("circuits refused").increment();
        answer(request, Opcode.CONNECT_ACK, request.circuit(), 0, Datagram.CHOKE, Bytes.of(0));
    }

    private void noSuchCircuit(Datagram datagram) {
        if (datagram.opcode() == Opcode.CONNECT_ACK) {
            if (!datagram.has(Datagram.CHOKE)) {
                // The caller gave up before this arrived.
                answer(datagram, Opcode.DISCONNECT_REQUEST, datagram.sequence(), 0, 0, Bytes.EMPTY);
            } else if (datagram.circuit() == 0) {
                // Quirk: this is how Linux resets a circuit that it does not have.
                resetByFarNode(datagram.origin(), datagram.sequence());
            }
        } else if (datagram.opcode() != Opcode.DISCONNECT_ACK) {
            answer(datagram, Opcode.RESET, datagram.circuit(), datagram.circuit(), 0, Bytes.EMPTY);
        }
    }

    private void resetByFarNode(Callsign node, int theirNumber) {
        leadingTo(node, theirNumber).forEach(CircuitEngine::forgottenByFarNode);
    }

    private List<CircuitEngine> leadingTo(Callsign node, int theirNumber) {
        return List.copyOf(byFarEnd.getOrDefault(new FarEnd(node.base(), theirNumber), List.of()));
    }

    private void answer(Datagram to, Opcode opcode, int circuit, int sequence, int flags, Bytes body) {
        carrier.send(new Datagram(
                /* origin= */ to.destination(),
                /* destination= */ to.origin(),
                settings.ttl(),
                circuit,
                sequence,
                flags,
                opcode,
                body));
    }

    private Session add(Ends ends, Circuit circuit) {
        Session session = new Session(scope, this, ends, circuit);
        sessions.put(ends.number(), session);
        scope.counter("circuits").set(sessions.size());
        return session;
    }

    private static FarEnd farEnd(Session session) {
        return new FarEnd(
                session.engine().ends().remote().base(), session.engine().remoteNumber());
    }

    /** Random, so that a late packet of an earlier circuit, or one from before a restart, finds nobody. */
    private int freeNumber() {
        int number;
        do {
            number =
                    Datagram.pair(scope.random().nextInt(1, 256), scope.random().nextInt(1, 256));
        } while (sessions.containsKey(number));
        return number;
    }
}

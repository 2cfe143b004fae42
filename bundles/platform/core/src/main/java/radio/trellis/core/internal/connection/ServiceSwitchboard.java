package radio.trellis.core.internal.connection;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AddressInUseException;
import radio.trellis.api.connection.Application;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Network;
import radio.trellis.api.connection.Switchboard;
import radio.trellis.core.internal.host.Host;
import radio.trellis.core.internal.service.Slot;
import radio.trellis.core.internal.service.Tenure;

/** The switchboard as one service sees it. */
public final class ServiceSwitchboard implements Switchboard {
    private final Exchange exchange;
    private final Object lock;
    private final Tenure tenure;
    private final Supplier<Sockets> sockets;
    private final Supplier<Optional<Callsign>> nodeCall;

    /** The machine's sockets, serial lines and programs, and the service that runs them. */
    public record Sockets(Host host, Tenure tenure) {}

    public ServiceSwitchboard(
            Exchange exchange, Tenure tenure, Supplier<Sockets> sockets, Supplier<Optional<Callsign>> nodeCall) {
        this.exchange = exchange;
        this.lock = exchange.lock();
        this.tenure = tenure;
        this.sockets = sockets;
        this.nodeCall = nodeCall;
    }

    @Override
    public Connection dial(Address address, ConnectionHandler handler) {
        Address peer = address.without(Address.FROM);
        Optional<Callsign> from =
                address.option(Address.FROM).map(Callsign::tryParse).orElseGet(nodeCall);
        Address local = from.map(Address::call).orElse(Address.local("node"));
        boolean withinNode = peer.scheme().equals(Address.CALL) || peer.scheme().equals(Address.LOCAL);
        synchronized (lock) {
            Optional<Doorway> doorway = withinNode
                    ? exchange.listeners().find(peer.toString())
                    : exchange.networks().find(peer.scheme());
            if (from.isEmpty() && address.option(Address.FROM).isPresent()) {
                return refuse(local, peer, handler, CloseReason.unreachable("'from' is not a callsign"));
            }
            if (doorway.isEmpty()) {
                String problem = withinNode
                        ? "nothing on this node answers at " + peer
                        : "no network '" + peer.scheme() + "' is running; there are " + String.join(", ", schemes());
                return refuse(local, peer, handler, CloseReason.unreachable(problem));
            }
            Optional<CloseReason> refusal = exchange.refusal();
            if (refusal.isPresent()) {
                return refuse(local, peer, handler, refusal.get());
            }
            Pipe pipe = open(
                    doorway.get().slot(),
                    withinNode ? Pipe.Kind.WITHIN_NODE : Pipe.Kind.OUTGOING,
                    local,
                    peer,
                    handler);
            pipe.far.arriveAt(doorway.get());
            if (withinNode) {
                pipe.establish();
            }
            return pipe.application;
        }
    }

    @Override
    public Connection spawn(List<String> command, Map<String, String> environment, ConnectionHandler handler) {
        List<String> words = List.copyOf(command);
        Map<String, String> variables = Map.copyOf(environment);
        Address local = Address.local("node");
        Address peer = Address.local(words.get(0));
        Sockets machine = sockets.get();
        synchronized (lock) {
            Optional<CloseReason> refusal = exchange.refusal();
            if (refusal.isPresent()) {
                return refuse(local, peer, handler, refusal.get());
            }
            Pipe pipe = open(machine.tenure().slot(), Pipe.Kind.OUTGOING, local, peer, handler);
            pipe.far.claim(machine.tenure());
            machine.tenure().execute(() -> machine.host().spawn(pipe.far, words, variables));
            return pipe.application;
        }
    }

    @Override
    public Registration listen(Address address, Application application) {
        synchronized (lock) {
            tenure.requireLive();
            return exchange.listeners()
                    .take(
                            tenure.slot(),
                            address.toString(),
                            holder -> new AddressInUseException(address, holder),
                            created -> bind(address, created))
                    .attend(tenure, end -> end.handleWith(application.accept(end)));
        }
    }

    @Override
    public Registration provide(String scheme, Network network) {
        synchronized (lock) {
            tenure.requireLive();
            return exchange.networks()
                    .take(
                            tenure.slot(),
                            scheme,
                            holder -> new IllegalStateException(holder + " is already the network " + scheme),
                            created -> {})
                    .attend(tenure, circuit -> introduce(circuit, network));
        }
    }

    @Override
    public Optional<Connection> reclaim(long id) {
        return reclaim(id, false).map(Connection.class::cast);
    }

    @Override
    public Optional<Circuit> reclaimCircuit(long id) {
        return reclaim(id, true).map(Circuit.class::cast);
    }

    @Override
    public Set<String> schemes() {
        synchronized (lock) {
            return new TreeSet<>(exchange.networks().labels());
        }
    }

    @Override
    public boolean isListening(Address local) {
        synchronized (lock) {
            return exchange.listeners().match(local).isPresent();
        }
    }

    @Override
    public List<Address> listening() {
        synchronized (lock) {
            return exchange.listeners().labels().stream().map(Address::parse).toList();
        }
    }

    @Override
    public Optional<Circuit> offer(Address local, Address peer) {
        synchronized (lock) {
            tenure.requireLive();
            Optional<Doorway> listener = exchange.listeners().match(local);
            Optional<CloseReason> refusal = exchange.refusal();
            refusal.ifPresent(reason -> tenure.slot().log().warn("refused " + peer + ": " + reason));
            if (listener.isEmpty() || refusal.isPresent()) {
                return Optional.empty();
            }
            Pipe pipe = exchange.open(listener.get().slot(), tenure.slot(), Pipe.Kind.INCOMING, local, peer);
            pipe.far.claim(tenure);
            pipe.application.arriveAt(listener.get());
            pipe.establish();
            return Optional.of(pipe.far);
        }
    }

    private Pipe open(Slot far, Pipe.Kind kind, Address local, Address peer, ConnectionHandler handler) {
        tenure.requireLive();
        Pipe pipe = exchange.open(tenure.slot(), far, kind, local, peer);
        pipe.application.claim(tenure);
        pipe.application.handleWith(handler);
        return pipe;
    }

    private Connection refuse(Address local, Address peer, ConnectionHandler handler, CloseReason reason) {
        Pipe pipe = open(tenure.slot(), Pipe.Kind.OUTGOING, local, peer, handler);
        pipe.far.close(reason);
        return pipe.application;
    }

    private void bind(Address address, Doorway doorway) {
        if (address.scheme().equals(Address.TCP) || address.scheme().equals(Address.SERIAL)) {
            doorway.keepOpenWith(sockets.get().host().listen(address, new Trouble(lock, doorway)));
        }
    }

    private static void introduce(Circuit circuit, Network network) {
        if (circuit.isAborted()) {
            circuit.close();
            return;
        }
        try {
            network.dial(circuit);
        } catch (IllegalArgumentException e) {
            circuit.close(CloseReason.unreachable(String.valueOf(e.getMessage())));
        }
    }

    private Optional<End> reclaim(long id, boolean circuit) {
        synchronized (lock) {
            tenure.requireLive();
            Optional<End> end = exchange.end(id)
                    .filter(found -> found.slot().equals(tenure.slot()) && found.isCircuit() == circuit);
            end.ifPresent(found -> found.claim(tenure));
            return end;
        }
    }

    /** Not a lambda, which would keep the first tenure, and so its plugin's classes, for as long as the socket. */
    private record Trouble(Object lock, Doorway doorway) implements Consumer<Optional<String>> {
        @Override
        public void accept(Optional<String> reason) {
            synchronized (lock) {
                doorway.slot().setTrouble(doorway, reason.orElse(null));
            }
        }
    }
}

package radio.trellis.netrom.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.Network;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.PacketLength;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortListener;
import radio.trellis.api.port.Ports;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.netrom.internal.routing.Broadcaster;
import radio.trellis.netrom.internal.routing.Destination;
import radio.trellis.netrom.internal.routing.Neighbour;
import radio.trellis.netrom.internal.routing.NeighbourId;
import radio.trellis.netrom.internal.routing.RoutingPolicy;
import radio.trellis.netrom.internal.routing.RoutingTable;
import radio.trellis.netrom.internal.routing.SavedRoutes;
import radio.trellis.netrom.internal.routing.TableState;
import radio.trellis.netrom.internal.transport.Transport;
import radio.trellis.netrom.internal.wire.Names;
import radio.trellis.netrom.internal.wire.NodesBroadcast;

/** NET/ROM as a service: hears and sends the broadcasts, and is the switchboard's {@code netrom:} network. */
public final class NetromNetwork implements Service, Network, PortListener {
    private static final int STATE_VERSION = 1;

    private final Scope scope;
    private final NetromSettings settings;
    private final RouteStore store;
    private final PacketLength paclen;
    private final RoutingTable table;
    private final Router router;
    private final Map<String, Broadcaster> broadcasters = new LinkedHashMap<>();
    private final Timer round;
    private boolean loaded;

    public NetromNetwork(Scope scope, NetromSettings settings, RouteStore store, PacketLength paclen) {
        this.scope = scope;
        this.settings = settings;
        this.store = store;
        this.paclen = paclen;
        this.table = new RoutingTable(settings.routing(), scope::badInput);
        this.router = new Router(scope, settings, table, this::smallestPaclen);
        this.round = scope.after(settings.broadcastInterval(), this::round);
        settings.routing().portQuality().forEach((port, quality) -> {
            if (quality > 0) {
                Broadcaster broadcaster = new Broadcaster(scope, table, port, paclen);
                broadcaster.broadcastSoon();
                broadcasters.put(port, broadcaster);
            }
        });
        scope.inherited(STATE_VERSION).ifPresent(this::restore);
        if (!loaded) {
            loadRoutes();
        }
        table.neighbours().forEach(router.inp3()::greet);
        scope.ports().subscribe(this);
        scope.switchboard().provide(Transport.SCHEME, this);
    }

    @Override
    public void dial(Circuit circuit) {
        // A caller's address is NODE/USER, and calling it back reaches that node.
        String name = circuit.peer().place().orElse(circuit.peer().target());
        router.transport().dial(circuit, settings.routing().self().call(), resolve(name));
    }

    @Override
    public void received(Packet packet) {
        Frame frame = packet.frame().orElse(null);
        if (frame != null
                && frame.isUi()
                && frame.uiPid() == Pid.NETROM
                && frame.destination().equals(Names.NODES)) {
            NeighbourId sender = new NeighbourId(packet.port().name(), frame.source());
            // One that came through a digipeater says nothing of a direct link, so only the sysop can vouch for it.
            boolean direct = frame.path().isEmpty()
                    || table.neighbour(sender).filter(Neighbour::isLocked).isPresent();
            if (direct && settings.routing().linkQuality(sender) > 0) {
                heard(sender, frame.uiInformation());
            }
        }
    }

    @Override
    public void changed(Port port) {
        Broadcaster broadcaster = broadcasters.get(port.name());
        if (broadcaster != null && port.state().up()) {
            broadcaster.portIsUp();
        }
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION)
                .put("table", TableState.save(table))
                .put("router", router.save())
                .put("broadcasters", broadcasters.values(), Broadcaster::save)
                .put("own nodes", settings.routing().ownNodes().toString())
                .put("loaded", loaded)
                .put("round", round);
    }

    @Override
    public void stop() {
        router.tracer().giveUp();
    }

    public RoutingTable table() {
        return table;
    }

    /** Broadcasts now, and returns on which ports. */
    List<String> broadcast() {
        broadcasters.values().forEach(Broadcaster::broadcast);
        return List.copyOf(broadcasters.keySet());
    }

    Router router() {
        return router;
    }

    /** Removes what was learnt of a node. It returns with the next broadcast that lists it. */
    Callsign forget(String name) {
        Callsign call = resolve(name);
        table.forget(call);
        router.inp3().changed(List.of(call));
        return call;
    }

    /** The result is empty if no answer comes in time, or NET/ROM is restarted first. */
    CompletableFuture<Optional<Tracer.Trace>> trace(String name) {
        CompletableFuture<Optional<Tracer.Trace>> result = new CompletableFuture<>();
        router.tracer().trace(resolve(name), result::complete);
        return result;
    }

    /** Nothing until the earlier routes have been read, or a quick stop would wipe them out. */
    Optional<String> routesToSave() {
        return loaded ? Optional.of(SavedRoutes.write(table)) : Optional.empty();
    }

    Ports ports() {
        return scope.ports();
    }

    /**
     * The node of this callsign or alias.
     *
     * @throws IllegalArgumentException if there is none
     */
    Callsign resolve(String name) {
        return settings.routing().ownNodes().stream()
                .filter(own -> own.alias().equalsIgnoreCase(name)
                        || Callsign.tryParse(name).equals(Optional.of(own.call())))
                .map(RoutingPolicy.OwnNode::call)
                .findFirst()
                .or(() -> table.find(name).map(Destination::call))
                .orElseThrow(() -> new IllegalArgumentException("no NET/ROM node " + name + " is known"));
    }

    private void heard(NeighbourId sender, Bytes information) {
        NodesBroadcast broadcast;
        try {
            broadcast = NodesBroadcast.decode(information);
        } catch (MalformedException e) {
            scope.badInput("from " + sender + ": " + e.getMessage());
            return;
        }
        if (broadcast.damaged() > 0) {
            scope.badInput("from " + sender + ": " + broadcast.damaged() + " damaged entries in a NODES broadcast");
        }
        boolean newcomer = table.neighbour(sender).isEmpty();
        table.admit(sender, List.of()).ifPresent(neighbour -> {
            scope.counter("broadcast frames heard").increment();
            table.hear(neighbour, broadcast);
            countTable();
            router.inp3().greet(neighbour);
            if (neighbour.isSuspect()) {
                router.links().call(neighbour);
            }
            if (newcomer || broadcast.poll()) {
                Optional.ofNullable(broadcasters.get(sender.port())).ifPresent(Broadcaster::broadcastSoon);
            }
        });
    }

    private void round() {
        round.start(settings.broadcastInterval());
        table.age(router.links()::isInUse);
        router.links().prune();
        router.inp3().prune();
        // A locked neighbour may never broadcast, and would then never be tried again.
        table.neighbours().stream()
                .filter(neighbour -> neighbour.isLocked() && neighbour.isSuspect())
                .forEach(router.links()::call);
        countTable();
        broadcast();
        String routes = SavedRoutes.write(table);
        scope.offload(
                () -> {
                    store.save(routes);
                    return routes;
                },
                saved -> scope.clearTrouble(),
                problem -> scope.reportTrouble("cannot save the routes: " + problem.getMessage()));
    }

    private void loadRoutes() {
        scope.offload(
                store::load,
                routes -> {
                    loaded = true;
                    SavedRoutes.read(routes, table, scope::badInput);
                    table.neighbours().forEach(router.inp3()::greet);
                    countTable();
                },
                problem -> {
                    loaded = true;
                    scope.reportTrouble("cannot load the saved routes: " + problem.getMessage());
                });
    }

    private void restore(State state) {
        TableState.restore(table, state.getPart("table"));
        router.restore(state.getPart("router"));
        loaded = state.getBoolean("loaded");
        for (State saved : state.getList("broadcasters")) {
            Optional.ofNullable(broadcasters.get(saved.getString("port"))).ifPresent(same -> same.restore(saved));
        }
        if (!state.getString("own nodes").equals(settings.routing().ownNodes().toString())) {
            broadcasters.values().forEach(Broadcaster::broadcastSoon);
        }
        // A shorter interval takes effect now, rather than after the old one has run out.
        round.startAt(Math.min(state.getLong("round"), round.deadline().orElseThrow()));
        countTable();
    }

    private void countTable() {
        scope.counter("nodes").set(table.destinations().size());
        scope.counter("neighbours").set(table.neighbours().size());
    }

    private int smallestPaclen() {
        return settings.routing().portQuality().keySet().stream()
                .flatMap(name -> scope.ports().find(name).stream())
                .mapToInt(paclen::paclen)
                .reduce(PacketLength.USUAL, Math::min);
    }
}

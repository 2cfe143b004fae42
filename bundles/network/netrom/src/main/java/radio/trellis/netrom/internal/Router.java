package radio.trellis.netrom.internal;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.netrom.internal.inp3.Inp3;
import radio.trellis.netrom.internal.link.Links;
import radio.trellis.netrom.internal.routing.Destination;
import radio.trellis.netrom.internal.routing.Neighbour;
import radio.trellis.netrom.internal.routing.Route;
import radio.trellis.netrom.internal.routing.RoutingTable;
import radio.trellis.netrom.internal.transport.Transport;
import radio.trellis.netrom.internal.wire.Datagram;
import radio.trellis.netrom.internal.wire.Names;
import radio.trellis.netrom.internal.wire.RecordRoute;
import radio.trellis.netrom.internal.wire.Rip;

/** Layer 3: takes each packet to a neighbour, to layer 4 or to INP3, and finds another way when a link fails. */
final class Router implements Links.Listener, Transport.Carrier {
    private final Scope scope;
    private final RoutingTable table;
    private final int maxTtl;
    private final IntSupplier paclen;
    private final Links links;
    private final Inp3 inp3;
    private final Transport transport;
    private final Tracer tracer;
    private @Nullable Neighbour latestSender;

    Router(Scope scope, NetromSettings settings, RoutingTable table, IntSupplier paclen) {
        this.scope = scope;
        this.table = table;
        this.maxTtl = settings.transport().ttl();
        this.paclen = paclen;
        this.links = new Links(scope, table, this);
        this.inp3 = new Inp3(scope, settings.inp3(), table, links, paclen);
        this.transport = new Transport(scope, settings.transport(), this);
        this.tracer = new Tracer(scope, table.policy().self().call(), maxTtl, this);
    }

    Links links() {
        return links;
    }

    Inp3 inp3() {
        return inp3;
    }

    Transport transport() {
        return transport;
    }

    Tracer tracer() {
        return tracer;
    }

    @Override
    public boolean send(Datagram datagram) {
        if (table.policy().isOwn(datagram.destination())) {
            scope.execute(() -> guarded("this node", () -> arrived(datagram)));
            return true;
        }
        return route(datagram.destination(), datagram.encode(), null);
    }

    @Override
    public void tryAnotherRoute(Callsign node, int attempt) {
        table.destination(node).ifPresent(destination -> {
            List<Neighbour> ways = destination.routes().stream()
                    .map(Route::neighbour)
                    .distinct()
                    .toList();
            destination.detourVia(ways.get(attempt % ways.size()));
        });
    }

    @Override
    public void answerTheWayItCame(Callsign node) {
        table.destination(node).ifPresent(destination -> destination.detourVia(latestSender));
    }

    @Override
    public int fragmentSize() {
        return Math.max(1, Math.min(Datagram.MAX_BODY, paclen.getAsInt() - Datagram.HEADER_LENGTH));
    }

    @Override
    public Address addressOf(Callsign node) {
        Address address = Address.of(Transport.SCHEME, node.toString());
        String alias = table.destination(node).map(Destination::alias).orElse("");
        return alias.isEmpty() ? address : address.with("alias", alias);
    }

    @Override
    public void received(Neighbour from, Bytes packet) {
        latestSender = from;
        inp3.heardFrom(from);
        guarded(from.id().toString(), () -> {
            if (Rip.isRif(packet)) {
                inp3.receivedRif(from, Rip.decodeRif(packet));
            } else {
                received(from, Datagram.decode(packet), packet);
            }
        });
    }

    @Override
    public void linkUp(Neighbour neighbour) {
        neighbour.setSuspect(false);
        inp3.linkUp(neighbour);
    }

    @Override
    public void linkDown(Neighbour neighbour, boolean failed, List<Bytes> unsent) {
        Set<Callsign> affected = transport.farNodes();
        affected.removeIf(node -> nextHop(node, null).filter(neighbour::equals).isEmpty());
        inp3.linkDown(neighbour);
        if (failed) {
            scope.counter("link failures").increment();
            table.linkFailed(neighbour);
        }
        // Calling again at once a neighbour that has just failed would go on for ever.
        Predicate<Callsign> reachable =
                node -> nextHop(node, null).filter(next -> !next.isSuspect()).isPresent();
        for (Bytes packet : unsent) {
            guarded("this node", () -> reroute(packet, reachable));
        }
        transport.failCallsTo(
                node -> affected.contains(node) && !reachable.test(node),
                CloseReason.timedOut("the link to " + neighbour.id().call() + " has failed"));
        if (failed) {
            transport.resendTo(node -> affected.contains(node) && reachable.test(node));
        }
    }

    State save() {
        for (Datagram farewell : transport.disconnectRequests()) {
            nextHop(farewell.destination(), null).ifPresent(next -> links.sendIfAbandoned(next, farewell.encode()));
        }
        return State.part().put("links", links.save()).put("inp3", inp3.save()).put("transport", transport.save());
    }

    void restore(State state) {
        links.restore(state.getPart("links"));
        inp3.restore(state.getPart("inp3"));
        transport.restore(state.getPart("transport"));
    }

    private void received(Neighbour from, Datagram datagram, Bytes encoded) throws MalformedException {
        if (datagram.destination().equals(Names.PROBE)) {
            inp3.receivedProbe(from, datagram, encoded);
        } else if (!datagram.destination().equals(Names.KEEPALIVE)) {
            table.notice(datagram.origin(), from);
            if (table.policy().isOwn(datagram.destination())) {
                arrived(datagram);
            } else {
                forward(from, datagram, encoded);
            }
        }
    }

    private void arrived(Datagram datagram) throws MalformedException {
        if (RecordRoute.matches(datagram)) {
            tracer.arrived(datagram);
        } else {
            transport.received(datagram);
        }
    }

    private void forward(Neighbour from, Datagram datagram, Bytes encoded) throws MalformedException {
        int ttl = Math.min(datagram.ttl() - 1, maxTtl);
        if (ttl <= 0 || table.policy().isOwn(datagram.origin())) {
            scope.counter("packets dropped: looping").increment();
            return;
        }
        Bytes onward =
                RecordRoute.matches(datagram) ? tracer.passing(datagram, ttl).encode() : Datagram.withTtl(encoded, ttl);
        if (route(datagram.destination(), onward, from)) {
            scope.counter("packets forwarded").increment();
        }
    }

    /** A packet that waited for a link which failed costs a hop, so that two such links cannot pass it to and fro. */
    private void reroute(Bytes packet, Predicate<Callsign> reachable) throws MalformedException {
        if (!Rip.isRif(packet)) {
            Datagram datagram = Datagram.decode(packet);
            if (datagram.ttl() > 1 && reachable.test(datagram.destination())) {
                route(datagram.destination(), Datagram.withTtl(packet, datagram.ttl() - 1), null);
            }
        }
    }

    private boolean route(Callsign to, Bytes packet, @Nullable Neighbour cameFrom) {
        Optional<Neighbour> next = nextHop(to, cameFrom);
        next.ifPresentOrElse(
                neighbour -> links.send(neighbour, packet, false),
                () -> scope.counter("packets dropped: no route").increment());
        return next.isPresent();
    }

    private Optional<Neighbour> nextHop(Callsign to, @Nullable Neighbour cameFrom) {
        return table.destination(to)
                .flatMap(destination -> destination.choose(cameFrom))
                .map(Route::neighbour);
    }

    private void guarded(String source, Decoding decoding) {
        try {
            decoding.run();
        } catch (MalformedException e) {
            scope.badInput("from " + source + ": " + e.getMessage());
        }
    }

    private interface Decoding {
        void run() throws MalformedException;
    }
}

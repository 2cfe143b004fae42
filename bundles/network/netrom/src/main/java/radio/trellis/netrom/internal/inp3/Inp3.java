package radio.trellis.netrom.internal.inp3;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.netrom.internal.link.Links;
import radio.trellis.netrom.internal.routing.Neighbour;
import radio.trellis.netrom.internal.routing.Route;
import radio.trellis.netrom.internal.routing.RoutingTable;
import radio.trellis.netrom.internal.routing.TableState;
import radio.trellis.netrom.internal.wire.Datagram;
import radio.trellis.netrom.internal.wire.Probe;
import radio.trellis.netrom.internal.wire.Rip;

/**
 * Routing by measured time.
 *
 * <pre>
 * A  -- L3RTT probe --&gt;  B      each probes the other, and sends the other's probe back
 * A  &lt;-- L3RTT probe --  B
 * A  &lt;----- RIF -----&gt;  B      then the whole table, and from there on only changes
 * </pre>
 *
 * <p>Quirk: LinBPQ adds the link's time and hop before it sends a route, and stores what it receives as it is. So do we.
 */
public final class Inp3 {

    /** What each neighbour was told is remembered, so neighbours times destinations must fit the heap. */
    private static final int MAX_ROUTES_TOLD = 160_000;

    private final Scope scope;
    private final Inp3Settings settings;
    private final RoutingTable table;
    private final Links links;
    private final IntSupplier paclen;
    private final Map<Neighbour, Peer> peers = new LinkedHashMap<>();

    public Inp3(Scope scope, Inp3Settings settings, RoutingTable table, Links links, IntSupplier paclen) {
        this.scope = scope;
        this.settings = settings;
        this.table = table;
        this.links = links;
        this.paclen = paclen;
    }

    /** Opens a link to a neighbour that has been heard, unless it has shown that it has no INP3. */
    public void greet(Neighbour neighbour) {
        if (settings.enabled()) {
            peer(neighbour).greet();
        }
    }

    public void linkUp(Neighbour neighbour) {
        if (settings.enabled()) {
            peer(neighbour).linkUp();
        }
    }

    public void linkDown(Neighbour neighbour) {
        Optional.ofNullable(peers.get(neighbour)).ifPresent(Peer::reset);
        changed(table.withdrawAll(neighbour));
    }

    public void heardFrom(Neighbour neighbour) {
        Optional.ofNullable(peers.get(neighbour)).ifPresent(Peer::heard);
    }

    public void receivedProbe(Neighbour from, Datagram datagram, Bytes encoded) throws MalformedException {
        if (datagram.origin().equals(table.policy().self().call())) {
            if (settings.enabled()) {
                peer(from).echoed(Probe.decode(datagram.body()));
            }
        } else if (datagram.ttl() >= Probe.TTL) {
            links.send(from, Datagram.withTtl(encoded, datagram.ttl() - 1), true);
            if (settings.enabled()) {
                peer(from).probedBy(Probe.decode(datagram.body()));
            }
        }
    }

    public void receivedRif(Neighbour from, List<Rip> rips) {
        if (!settings.enabled()) {
            return;
        }
        for (Rip rip : rips) {
            int time = peer(from).timeOf(rip);
            if (rip.isWithdrawal() || time > settings.maxTime() || rip.hops() > settings.maxHops()) {
                table.withdraw(rip.call(), from);
            } else {
                table.put(rip.call(), rip.alias(), new Route.ByTime(from, time, Math.max(1, rip.hops())));
            }
        }
        changed(rips.stream().map(Rip::call).toList());
    }

    /** The routes to these destinations may have changed. */
    public void changed(List<Callsign> destinations) {
        peers.values().forEach(peer -> peer.review(destinations));
    }

    /** The time one way to a neighbour, once it has been measured. */
    public Optional<Duration> linkTime(Neighbour neighbour) {
        return Optional.ofNullable(peers.get(neighbour)).flatMap(Peer::linkTime);
    }

    /** Forgets the neighbours that have left the table. */
    public void prune() {
        Map.copyOf(peers).forEach((neighbour, peer) -> {
            if (table.neighbour(neighbour.id()).filter(neighbour::equals).isEmpty()) {
                peer.stop();
                peers.remove(neighbour);
            }
        });
    }

    public State save() {
        return State.part().put("peers", peers.values(), Peer::save);
    }

    public void restore(State state) {
        for (State saved : state.getList("peers")) {
            TableState.neighbour(table, saved).ifPresent(neighbour -> {
                if (settings.enabled()) {
                    peer(neighbour).restore(saved);
                } else {
                    table.withdrawAll(neighbour);
                    // Routes by time never age, so the neighbour would keep ours for as long as the link lasts.
                    newPeer(neighbour).withdrawAll(saved);
                }
            });
        }
    }

    private Peer peer(Neighbour neighbour) {
        return peers.computeIfAbsent(neighbour, this::newPeer);
    }

    private Peer newPeer(Neighbour neighbour) {
        return new Peer(neighbour, scope, settings, table, links, paclen, this::mayBeTold);
    }

    private boolean mayBeTold(Neighbour neighbour) {
        int room = MAX_ROUTES_TOLD / table.policy().maxNodes();
        boolean fits = peers.values().stream().filter(Peer::isAnnouncing).count() < room;
        if (!fits) {
            scope.badInput(neighbour.id() + " is sent no INP3 routes: there is room for " + room
                    + " such neighbours; lower max-nodes for more");
        }
        return fits;
    }
}

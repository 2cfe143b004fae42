package radio.trellis.netrom.internal.inp3;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.netrom.internal.link.Links;
import radio.trellis.netrom.internal.routing.Destination;
import radio.trellis.netrom.internal.routing.Neighbour;
import radio.trellis.netrom.internal.routing.Route;
import radio.trellis.netrom.internal.routing.RoutingPolicy;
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
    private static final Duration PROBE_PATIENCE = Duration.ofMinutes(1);
    private static final int MAX_UNANSWERED = 2;

    /** A neighbour that has never answered probably has no INP3, and is asked only this often. */
    private static final Duration RETRY_SILENT = Duration.ofHours(2);

    private static final int MILLIS_PER_UNIT = 10;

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
        if (settings.enabled() && !peer(neighbour).probeTimer.isRunning()) {
            peer(neighbour).probeTimer.start(Duration.ZERO);
        }
    }

    public void linkUp(Neighbour neighbour) {
        if (settings.enabled()
                && !peer(neighbour).silent
                && !peer(neighbour).roundTrip.isAwaited()) {
            peer(neighbour).probe();
        }
    }

    public void linkDown(Neighbour neighbour) {
        Optional.ofNullable(peers.get(neighbour)).ifPresent(Peer::reset);
        changed(table.withdrawAll(neighbour));
    }

    /** Anything from a neighbour shows that a late probe is only waiting in a queue. */
    public void heardFrom(Neighbour neighbour) {
        Peer peer = peers.get(neighbour);
        if (peer != null && peer.roundTrip.isMeasured()) {
            peer.unanswered = 0;
        }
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
            int time = Math.max(1, peer(from).sendsMillis ? rip.time() / MILLIS_PER_UNIT : rip.time());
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
        peers.values().stream().filter(peer -> peer.announcing).forEach(peer -> peer.announcer.review(destinations));
    }

    /** The time one way to a neighbour, once it has been measured. */
    public Optional<Duration> linkTime(Neighbour neighbour) {
        return Optional.ofNullable(peers.get(neighbour))
                .filter(peer -> peer.roundTrip.isMeasured())
                .map(peer -> Duration.ofNanos(peer.roundTrip.linkTime() * RoundTrip.UNIT));
    }

    /** Forgets the neighbours that have left the table. */
    public void prune() {
        peers.values().removeIf(peer -> {
            boolean gone = table.neighbour(peer.neighbour.id())
                    .filter(peer.neighbour::equals)
                    .isEmpty();
            if (gone) {
                peer.probeTimer.cancel();
            }
            return gone;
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
                    Peer former = new Peer(neighbour);
                    former.announcer.restore(saved.getPart("announcer"));
                    former.announcer.announceAll(List.of());
                }
            });
        }
    }

    private Peer peer(Neighbour neighbour) {
        return peers.computeIfAbsent(neighbour, Peer::new);
    }

    private List<Callsign> everyNode() {
        return Stream.concat(
                        table.policy().ownNodes().stream().map(RoutingPolicy.OwnNode::call),
                        table.destinations().stream().map(Destination::call))
                .toList();
    }

    private final class Peer {
        private final Neighbour neighbour;
        private final RoundTrip roundTrip = new RoundTrip();
        private final Announcer announcer;
        private final Timer probeTimer = scope.timer(this::probeDue);
        private int unanswered;
        private boolean silent;
        private boolean wantsRoutes;
        private boolean announcing;
        private boolean sendsMillis;
        private int maxTime;
        private int maxHops;

        Peer(Neighbour neighbour) {
            this.neighbour = neighbour;
            this.announcer = new Announcer(
                    scope,
                    this::offer,
                    rips -> links.send(neighbour, Rip.encodeRif(rips), false),
                    () -> Rip.capacity(paclen.getAsInt()));
        }

        void probe() {
            RoutingPolicy.OwnNode self = table.policy().self();
            links.send(
                    neighbour,
                    roundTrip
                            .nextProbe(scope.now(), self.alias(), settings)
                            .toDatagram(self.call())
                            .encode(),
                    true);
            probeTimer.start(PROBE_PATIENCE);
        }

        void probedBy(Probe probe) {
            // A neighbour that has measured nothing has restarted, and has lost what it was told.
            if (probe.smoothed() == 0) {
                announcing = false;
                announcer.reset();
            }
            silent = false;
            wantsRoutes = probe.speaksInp3();
            sendsMillis = probe.software().equals(Probe.OLD_BPQ);
            maxTime = probe.maxTime();
            maxHops = probe.maxHops();
            if (!roundTrip.isMeasured() && !roundTrip.isAwaited()) {
                probe();
            }
            announceIfReady();
        }

        void echoed(Probe echo) {
            if (roundTrip.answered(echo, scope.now())) {
                unanswered = 0;
                silent = false;
                // A little early at random, so that neighbours on one channel drift apart.
                long interval = settings.probeInterval().toNanos();
                probeTimer.startAt(scope.now() + interval - scope.random().nextLong(interval / 5));
                if (announcing) {
                    announcer.review(everyNode());
                }
                announceIfReady();
            }
        }

        void reset() {
            roundTrip.reset();
            announcer.reset();
            unanswered = 0;
            wantsRoutes = false;
            announcing = false;
            if (!silent) {
                probeTimer.start(PROBE_PATIENCE);
            }
        }

        State save() {
            return TableState.save(neighbour.id())
                    .put("round trip", roundTrip.save())
                    .put("announcer", announcer.save())
                    .put("probe", probeTimer)
                    .put("unanswered", unanswered)
                    .put("silent", silent)
                    .put("wants routes", wantsRoutes)
                    .put("announcing", announcing)
                    .put("sends millis", sendsMillis)
                    .put("max time", maxTime)
                    .put("max hops", maxHops);
        }

        void restore(State state) {
            roundTrip.restore(state.getPart("round trip"));
            announcer.restore(state.getPart("announcer"));
            state.restore("probe", probeTimer);
            unanswered = state.getInt("unanswered");
            silent = state.getBoolean("silent");
            wantsRoutes = state.getBoolean("wants routes");
            announcing = state.getBoolean("announcing");
            sendsMillis = state.getBoolean("sends millis");
            maxTime = state.getInt("max time");
            maxHops = state.getInt("max hops");
            if (announcing) {
                announcer.review(everyNode());
            }
        }

        private void probeDue() {
            if (!links.isUp(neighbour)) {
                silent = false;
                links.call(neighbour);
                probeTimer.start(PROBE_PATIENCE);
            } else if (!roundTrip.isAwaited() || ++unanswered < MAX_UNANSWERED) {
                probe();
            } else if (roundTrip.isMeasured()) {
                links.drop(neighbour, "two probes went unanswered");
            } else {
                roundTrip.reset();
                unanswered = 0;
                silent = true;
                probeTimer.start(RETRY_SILENT);
            }
        }

        private void announceIfReady() {
            if (announcing || !wantsRoutes || !roundTrip.isMeasured()) {
                return;
            }
            int room = MAX_ROUTES_TOLD / table.policy().maxNodes();
            announcing = peers.values().stream().filter(peer -> peer.announcing).count() < room;
            if (announcing) {
                announcer.announceAll(everyNode());
            } else {
                scope.badInput(neighbour.id() + " is sent no INP3 routes: there is room for " + room
                        + " such neighbours; lower max-nodes for more");
            }
        }

        private Optional<Rip> offer(Callsign call) {
            return table.policy().ownNodes().stream()
                    .filter(own -> own.call().equals(call))
                    .findFirst()
                    .map(own -> new Rip(call, 1, roundTrip.linkTime(), own.alias()))
                    .or(() -> table.destination(call).flatMap(this::offer))
                    .filter(rip -> !rip.isWithdrawal() && rip.time() <= maxTime && rip.hops() <= maxHops);
        }

        /** Our best route, unless the neighbour is its destination or its first step. */
        private Optional<Rip> offer(Destination destination) {
            Callsign listener = neighbour.id().call();
            return destination.byTime().stream()
                    .findFirst()
                    .filter(best -> !destination.call().equals(listener)
                            && !best.neighbour().id().call().equals(listener))
                    .map(best -> new Rip(
                            destination.call(),
                            best.hops() + 1,
                            best.time() + roundTrip.linkTime(),
                            destination.alias()));
        }
    }
}

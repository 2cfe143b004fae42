package radio.trellis.netrom.internal.inp3;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.netrom.internal.link.Links;
import radio.trellis.netrom.internal.routing.Destination;
import radio.trellis.netrom.internal.routing.Neighbour;
import radio.trellis.netrom.internal.routing.RoutingPolicy;
import radio.trellis.netrom.internal.routing.RoutingTable;
import radio.trellis.netrom.internal.routing.TableState;
import radio.trellis.netrom.internal.wire.Probe;
import radio.trellis.netrom.internal.wire.Rip;

/** One neighbour: its probes, and which of our routes it is told. */
final class Peer {
    private static final Duration PROBE_PATIENCE = Duration.ofMinutes(1);
    private static final int MAX_UNANSWERED = 2;

    /** A neighbour that has never answered probably has no INP3, and is asked only this often. */
    private static final Duration RETRY_SILENT = Duration.ofHours(2);

    private static final int MILLIS_PER_UNIT = 10;

    private final Scope scope;
    private final Inp3Settings settings;
    private final RoutingTable table;
    private final Links links;
    private final Predicate<Neighbour> mayBeTold;
    private final Neighbour neighbour;
    private final RoundTrip roundTrip = new RoundTrip();
    private final Announcer announcer;
    private final Timer probeTimer;
    private int unanswered;
    private boolean silent;
    private boolean wantsRoutes;
    private boolean announcing;
    private boolean sendsMillis;
    private int maxTime;
    private int maxHops;

    Peer(
            Neighbour neighbour,
            Scope scope,
            Inp3Settings settings,
            RoutingTable table,
            Links links,
            IntSupplier paclen,
            Predicate<Neighbour> mayBeTold) {
        this.scope = scope;
        this.settings = settings;
        this.table = table;
        this.links = links;
        this.mayBeTold = mayBeTold;
        this.probeTimer = scope.timer(this::probeDue);
        this.neighbour = neighbour;
        this.announcer = new Announcer(
                scope,
                this::offer,
                rips -> links.send(neighbour, Rip.encodeRif(rips), false),
                () -> Rip.capacity(paclen.getAsInt()));
    }

    boolean isAnnouncing() {
        return announcing;
    }

    void greet() {
        if (!probeTimer.isRunning()) {
            probeTimer.start(Duration.ZERO);
        }
    }

    void linkUp() {
        if (!silent && !roundTrip.isAwaited()) {
            probe();
        }
    }

    /** Anything from it shows that a late probe is only waiting in a queue. */
    void heard() {
        if (roundTrip.isMeasured()) {
            unanswered = 0;
        }
    }

    /** The time of one of its routes, in units of 10 ms. */
    int timeOf(Rip rip) {
        return Math.max(1, sendsMillis ? rip.time() / MILLIS_PER_UNIT : rip.time());
    }

    Optional<Duration> linkTime() {
        return roundTrip.isMeasured()
                ? Optional.of(Duration.ofNanos(roundTrip.linkTime() * RoundTrip.UNIT))
                : Optional.empty();
    }

    void review(List<Callsign> destinations) {
        if (announcing) {
            announcer.review(destinations);
        }
    }

    /** Takes back what a predecessor told it. */
    void withdrawAll(State saved) {
        announcer.restore(saved.getPart("announcer"));
        announcer.announceAll(List.of());
    }

    void stop() {
        probeTimer.cancel();
    }

    private void probe() {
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
            review(everyNode());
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
        review(everyNode());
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
        if (!announcing && wantsRoutes && roundTrip.isMeasured() && mayBeTold.test(neighbour)) {
            announcing = true;
            announcer.announceAll(everyNode());
        }
    }

    private List<Callsign> everyNode() {
        return Stream.concat(
                        table.policy().ownNodes().stream().map(RoutingPolicy.OwnNode::call),
                        table.destinations().stream().map(Destination::call))
                .toList();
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
                        destination.call(), best.hops() + 1, best.time() + roundTrip.linkTime(), destination.alias()));
    }
}

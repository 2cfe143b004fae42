package radio.trellis.aprs.internal.digipeat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortListener;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;
import radio.trellis.aprs.internal.packet.TextPacket;

/** Repeats APRS packets: each at most once on a port within the duplicate window, and never late. */
public final class AprsDigipeater implements Service, PortListener {
    private static final int STATE_VERSION = 1;

    /** A port that this digipeater serves, and those on which what it hears is repeated. */
    private record Band(Port port, Callsign call, List<Band> exits) {}

    private final Scope scope;
    private final AprsSettings settings;
    private final DuplicateTable sent;
    private final ViscousQueue viscous;
    private final Counter repeated;
    private final Counter duplicates;
    private final Counter cancelled;
    private final Counter stale;
    private final Counter refused;
    private final Map<Port, Band> bands = new LinkedHashMap<>();
    private final Set<Callsign> ownCalls = new HashSet<>();

    public AprsDigipeater(Scope scope, AprsSettings settings) {
        this.scope = scope;
        this.settings = settings;
        this.sent = new DuplicateTable(settings.duplicateWindow());
        this.viscous = new ViscousQueue(scope, settings.viscousDelay(), this::release);
        this.repeated = scope.counter("frames repeated");
        this.duplicates = scope.counter("duplicates");
        this.cancelled = scope.counter("left to another digipeater");
        this.stale = scope.counter("dropped as stale");
        this.refused = scope.counter("refused by the port");
        scope.inherited(STATE_VERSION).ifPresent(saved -> {
            sent.restore(saved.getPart("sent"));
            viscous.restore(saved.getPart("viscous"));
        });
        readPorts();
        scope.ports().subscribeFirst(this);
    }

    @Override
    public void received(Packet packet) {
        Band entry = bands.get(packet.port());
        Frame frame = TextPacket.aprsFrameIn(packet);
        if (entry == null) {
            return;
        }
        if (frame == null) {
            if (!settings.uiOnly() && packet.frame().isPresent()) {
                repeatByAlias(packet, packet.frame().get());
            }
            return;
        }
        if (viscous.size() > 0) {
            yieldTo(entry, frame);
        }
        Optional<PathRules.Match> match = settings.rules().match(frame, entry.call());
        if (match.isEmpty()) {
            stopDuplicateCrossing(packet, frame);
        } else if (packet.claim() && mayRepeat(frame)) {
            for (Band exit : entry.exits()) {
                offer(exit, frame, match.get(), packet.time());
            }
        }
    }

    /** What the node sends in any other way, such as a beacon or a gated message, is not repeated when it returns. */
    @Override
    public void transmitted(Packet packet) {
        Frame frame = TextPacket.aprsFrameIn(packet);
        if (frame != null && bands.containsKey(packet.port())) {
            sent.add(Fingerprint.of(packet.port().name(), frame), scope.now());
        }
    }

    @Override
    public void changed(Port port) {
        readPorts();
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION).put("sent", sent.save()).put("viscous", viscous.save());
    }

    @Override
    public void stop() {
        sent.clear();
    }

    Table ports() {
        Table table = new Table("Port", "Call", "Repeats on", "Answers");
        for (Band band : bands.values()) {
            String exits = band.exits().stream().map(exit -> exit.port().name()).collect(Collectors.joining(", "));
            table.add(band.port().name(), band.call(), exits, settings.rules());
        }
        return table;
    }

    int remembered() {
        return sent.size(scope.now());
    }

    /** The alias stays in the path, so that the answers come back through it. A retry is no duplicate. */
    private void repeatByAlias(Packet packet, Frame frame) {
        int turn = frame.nextHop();
        if (turn >= 0
                && settings.rules().aliases().containsKey(frame.path().get(turn).call())
                && mayRepeat(frame)
                && packet.claim()) {
            List<Hop> path = new ArrayList<>(frame.path());
            path.set(turn, new Hop(path.get(turn).call(), true));
            transmit(packet.port(), frame.withPath(path), packet.time());
        }
    }

    private boolean mayRepeat(Frame frame) {
        for (Hop hop : frame.path()) {
            if (hop.repeated() && ownCalls.contains(hop.call())) {
                return false;
            }
        }
        return !ownCalls.contains(frame.source()) && !frame.source().isPlaceholder();
    }

    private void yieldTo(Band entry, Frame copy) {
        long fingerprint = Fingerprint.of(entry.port().name(), copy);
        if (viscous.cancel(fingerprint, copy)) {
            sent.add(fingerprint, scope.now());
            cancelled.increment();
        }
    }

    /** A frame via another port's call is the cross-port digipeater's, unless that port has just sent it. */
    private void stopDuplicateCrossing(Packet packet, Frame frame) {
        int turn = frame.nextHop();
        if (turn < 0) {
            return;
        }
        for (Band exit : bands.values()) {
            if (exit.call().equals(frame.path().get(turn).call())
                    && sent.contains(Fingerprint.of(exit.port().name(), frame), scope.now())
                    && packet.claim()) {
                duplicates.increment();
            }
        }
    }

    private void offer(Band exit, Frame frame, PathRules.Match match, long heardAt) {
        long fingerprint = Fingerprint.of(exit.port().name(), frame);
        if (viscous.holds(fingerprint) || sent.contains(fingerprint, scope.now())) {
            duplicates.increment();
            return;
        }
        Frame repeat = settings.rules().rewrite(frame, match, exit.call());
        if (settings.viscousDelay().isZero() || match.kind() == PathRules.Kind.NAMED) {
            send(exit.port(), repeat, fingerprint, heardAt);
        } else if (!viscous.hold(new ViscousQueue.Held(exit.port().name(), repeat, frame.header(), heardAt))) {
            stale.increment();
        }
    }

    private void release(ViscousQueue.Held held) {
        long fingerprint = Fingerprint.of(held.port(), held.repeat());
        if (sent.contains(fingerprint, scope.now())) {
            duplicates.increment();
            return;
        }
        scope.ports()
                .find(held.port())
                .filter(bands::containsKey)
                .ifPresent(port -> send(port, held.repeat(), fingerprint, held.heardAt()));
    }

    private void send(Port port, Frame repeat, long fingerprint, long heardAt) {
        if (transmit(port, repeat, heardAt)) {
            sent.add(fingerprint, scope.now());
        }
    }

    private boolean transmit(Port port, Frame repeat, long heardAt) {
        if (port.clearAt() - heardAt > settings.maxDelay().toNanos()) {
            stale.increment();
        } else if (port.transmit(repeat)) {
            repeated.increment();
            return true;
        } else {
            refused.increment();
        }
        return false;
    }

    private void readPorts() {
        bands.clear();
        ownCalls.clear();
        for (Port port : scope.ports().all()) {
            if (settings.serves(port)) {
                port.call().ifPresent(call -> bands.put(port, new Band(port, call, new ArrayList<>())));
            }
        }
        for (Band entry : bands.values()) {
            ownCalls.add(entry.call());
            bands.values().stream()
                    .filter(exit -> settings.leads(entry.port(), exit.port()))
                    .forEach(entry.exits()::add);
        }
    }
}

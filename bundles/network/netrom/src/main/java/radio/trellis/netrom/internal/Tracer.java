package radio.trellis.netrom.internal;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.time.Durations;
import radio.trellis.api.time.Scheduler;
import radio.trellis.api.time.Timer;
import radio.trellis.netrom.internal.transport.Transport;
import radio.trellis.netrom.internal.wire.Datagram;
import radio.trellis.netrom.internal.wire.RecordRoute;

/** Record route: answers other nodes' traces, and makes this node's own. */
final class Tracer {
    static final Duration PATIENCE = Duration.ofMinutes(2);

    private static final int MAX_PENDING = 16;

    /** The nodes out and back, the target marked with a star. */
    record Trace(String nodes, Duration roundTrip) {
        @Override
        public String toString() {
            return nodes + " in " + Durations.format(roundTrip);
        }
    }

    private record Pending(long sentAt, Timer timeout, Consumer<Optional<Trace>> result) {}

    private final Scheduler scheduler;
    private final Callsign self;
    private final int ttl;
    private final Transport.Carrier carrier;
    private final Map<Integer, Pending> pending = new HashMap<>();
    private int lastId;

    Tracer(Scheduler scheduler, Callsign self, int ttl, Transport.Carrier carrier) {
        this.scheduler = scheduler;
        this.self = self;
        this.ttl = ttl;
        this.carrier = carrier;
    }

    /** The result is empty if no answer comes. */
    void trace(Callsign target, Consumer<Optional<Trace>> result) {
        if (pending.size() == MAX_PENDING) {
            throw new IllegalArgumentException(MAX_PENDING + " traces are under way; try again later");
        }
        lastId = (lastId + 1) & 0xFFFF;
        int id = lastId;
        RecordRoute route = new RecordRoute(id, List.of(new RecordRoute.Stop(self, ttl, false)));
        if (!carrier.send(route.toDatagram(self, target, ttl))) {
            result.accept(Optional.empty());
            return;
        }
        Timer timeout = scheduler.after(PATIENCE, () -> {
            pending.remove(id);
            result.accept(Optional.empty());
        });
        pending.put(id, new Pending(scheduler.now(), timeout, result));
    }

    void giveUp() {
        pending.values().forEach(asked -> asked.result().accept(Optional.empty()));
    }

    void arrived(Datagram datagram) throws MalformedException {
        RecordRoute route = RecordRoute.decode(datagram);
        if (!route.hasTurned()) {
            Callsign target = datagram.destination();
            Callsign asker = datagram.origin();
            carrier.send(route.through(self, true).toDatagram(target, asker, ttl));
            return;
        }
        Pending asked = pending.remove(route.id());
        if (asked != null) {
            asked.timeout().cancel();
            Duration roundTrip = Duration.ofNanos(scheduler.now() - asked.sentAt());
            asked.result()
                    .accept(Optional.of(new Trace(route.through(self, false).toString(), roundTrip)));
        }
    }

    Datagram passing(Datagram datagram, int newTtl) throws MalformedException {
        return RecordRoute.decode(datagram)
                .through(self, false)
                .toDatagram(datagram.origin(), datagram.destination(), newTtl);
    }
}

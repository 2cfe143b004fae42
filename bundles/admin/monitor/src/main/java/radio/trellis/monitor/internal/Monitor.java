package radio.trellis.monitor.internal;

import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.monitor.ModulusGuess;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.PortListener;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Scheduler;

/** Hears every port, and passes frames to watchers. They are put into words on each watcher's own thread. */
final class Monitor implements Service, PortListener {
    static final int MAX_WATCHERS = 16;

    private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);
    private static final int STATE_VERSION = 1;

    private final Scope scope;
    private final ModulusGuess modulus;
    private final Counter watching;
    private final Set<Watcher> watchers = new LinkedHashSet<>();

    Monitor(Scope scope, ModulusGuess modulus) {
        this.scope = scope;
        this.modulus = modulus;
        this.watching = scope.counter("watchers");
        scope.inherited(STATE_VERSION).ifPresent(saved -> modulus.restore(saved.getPart("modulus")));
        scope.ports().subscribe(this);
    }

    /** When a packet passed its port, which may be a while ago if it waited through an update. */
    static Instant timeOf(Packet packet, Scheduler clock) {
        return clock.wallClock().minusNanos(clock.now() - packet.time());
    }

    Watcher watch(Filter filter) {
        if (watchers.size() == MAX_WATCHERS) {
            throw new IllegalStateException("the node is at its limit of " + MAX_WATCHERS + " monitors");
        }
        Watcher watcher = new Watcher(filter);
        watchers.add(watcher);
        countWatchers();
        return watcher;
    }

    void forget(Watcher watcher) {
        watchers.remove(watcher);
        countWatchers();
    }

    @Override
    public void received(Packet packet) {
        see(packet, false);
    }

    @Override
    public void transmitted(Packet packet) {
        see(packet, true);
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION).put("modulus", modulus.save());
    }

    @Override
    public void stop() {
        watchers.forEach(watcher -> watcher.end("the monitor plugin was stopped or updated"));
        watchers.clear();
        countWatchers();
    }

    private void see(Packet packet, boolean sent) {
        String port = packet.port().name();
        packet.frame().ifPresent(frame -> modulus.observe(port, frame));
        if (watchers.isEmpty()) {
            return;
        }
        Sighting sighting = new Sighting(
                timeOf(packet, scope),
                port,
                sent,
                packet.bytes(),
                packet.frame().map(frame -> modulus.takeApart(port, frame)));
        for (Watcher watcher : List.copyOf(watchers)) {
            if (!watcher.offer(sighting)) {
                LOG.warn("dropped a monitor that had stopped reading, with {} KiB waiting", Watcher.MAX_BACKLOG / 1024);
                scope.counter("watchers shed").increment();
                forget(watcher);
            }
        }
    }

    private void countWatchers() {
        watching.set(watchers.size());
    }
}

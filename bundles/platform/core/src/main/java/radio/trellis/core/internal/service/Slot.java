package radio.trellis.core.internal.service;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.admin.ServiceStatus;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.State;
import radio.trellis.core.internal.loop.Loop;
import radio.trellis.core.internal.loop.ThrottledLog;

/** The place of one named service, which successive versions of it occupy. Guarded by the node's lock. */
public final class Slot {
    private final String plugin;
    private final String name;
    private final ThrottledLog log;
    private final Set<Holding> holdings = new LinkedHashSet<>();
    private final Map<String, Tally> counters = new LinkedHashMap<>();
    private final Map<Object, String> troubles = new LinkedHashMap<>();
    private final List<Runnable> lastWords = new ArrayList<>();
    private @Nullable Tenure tenure;
    private @Nullable State saved;
    private @Nullable Registration graceTimer;

    Slot(String plugin, String name, Loop loop) {
        this.plugin = plugin;
        this.name = name;
        this.log = new ThrottledLog(loop, toString());
    }

    public String plugin() {
        return plugin;
    }

    public String name() {
        return name;
    }

    public ThrottledLog log() {
        return log;
    }

    /** The service that occupies the slot, unless it is waiting for a successor. */
    public @Nullable Tenure tenure() {
        return tenure;
    }

    public Optional<State> saved() {
        return Optional.ofNullable(saved);
    }

    public void hold(Holding holding) {
        holdings.add(holding);
    }

    public void drop(Holding holding) {
        holdings.remove(holding);
        troubles.remove(holding);
    }

    public <H extends Holding> Stream<H> holdings(Class<H> type) {
        return holdings.stream().filter(type::isInstance).map(type::cast);
    }

    public Counter counter(String counterName) {
        return counters.computeIfAbsent(counterName, unused -> new Tally());
    }

    /** Records what is wrong with one part of the service, or with null that it is well again. */
    public void setTrouble(Object part, @Nullable String reason) {
        if (reason == null) {
            troubles.remove(part);
        } else if (!reason.equals(troubles.put(part, reason))) {
            log.warn(reason);
        }
    }

    /** Runs an action if no successor comes. It must hold none of the plugin's objects. */
    public void ifAbandoned(Runnable action) {
        lastWords.add(action);
    }

    void occupy(Tenure newTenure) {
        tenure = newTenure;
        cancelGraceTimer();
    }

    /** The occupant starts to run: it keeps what it took over, and the rest is closed. */
    void resume(Tenure running) {
        saved = null;
        lastWords.clear();
        for (Holding holding : List.copyOf(holdings)) {
            if (holdings.contains(holding) && !holding.resumeUnder(running)) {
                holding.release(CloseReason.stopped(this + " was reconfigured"));
            }
        }
    }

    void save(State state) {
        saved = state;
    }

    void vacate(Tenure leaving) {
        tenure = null;
        troubles.remove(leaving);
        List.copyOf(holdings).forEach(Holding::detach);
    }

    void awaitSuccessor(Registration timer) {
        cancelGraceTimer();
        graceTimer = timer;
    }

    void abandon() {
        cancelGraceTimer();
        lastWords.forEach(Runnable::run);
        CloseReason reason = CloseReason.stopped(this + " has stopped");
        List.copyOf(holdings).forEach(holding -> holding.release(reason));
    }

    ServiceStatus status() {
        Map<String, Long> values = new LinkedHashMap<>();
        counters.forEach((counterName, tally) -> values.put(counterName, tally.value()));
        return new ServiceStatus(
                plugin,
                name,
                tenure != null,
                troubles.values().stream().findFirst(),
                tenure == null ? Optional.empty() : tenure.fault(),
                Collections.unmodifiableMap(values));
    }

    @Override
    public String toString() {
        return name.startsWith(plugin) ? name : name + " (plugin " + plugin + ")";
    }

    private void cancelGraceTimer() {
        if (graceTimer != null) {
            graceTimer.close();
            graceTimer = null;
        }
    }

    private static final class Tally implements Counter {
        private final AtomicLong value = new AtomicLong();

        @Override
        public void add(long amount) {
            value.addAndGet(amount);
        }

        @Override
        public void set(long newValue) {
            value.set(newValue);
        }

        @Override
        public long value() {
            return value.get();
        }
    }
}

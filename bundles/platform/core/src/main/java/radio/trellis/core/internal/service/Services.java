package radio.trellis.core.internal.service;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.admin.ServiceStatus;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.core.internal.loop.Loop;

/** Starts and stops services, and hands each one's slot from a version to the next. */
public final class Services {
    /** How long what a stopped service had is kept for a successor. */
    public static final Duration GRACE = Duration.ofSeconds(10);

    private static final Duration START_PATIENCE = Duration.ofSeconds(30);
    private static final Duration CALL_PATIENCE = Duration.ofSeconds(10);
    private static final Duration STOP_PATIENCE = Duration.ofSeconds(5);

    private final Object lock;
    private final Loop loop;
    private final Map<List<String>, Slot> slots = new LinkedHashMap<>();
    private final Set<Tenure> starting = new HashSet<>();
    private final Set<String> beingReplaced = new HashSet<>();

    public Services(Object lock, Loop loop) {
        this.lock = lock;
        this.loop = loop;
    }

    public <S extends Service> Running<S> start(
            String plugin, String name, Tenure.Kind kind, Function<Tenure, S> factory) {
        Tenure tenure = occupy(plugin, name, kind);
        S service;
        try {
            service = tenure.await(() -> factory.apply(tenure), START_PATIENCE);
        } catch (RuntimeException | Error e) {
            tenure.interrupt();
            vacate(tenure, null, false);
            throw e;
        }
        synchronized (lock) {
            starting.remove(tenure);
            if (!beingReplaced.contains(plugin)) {
                activate(tenure);
            }
        }
        return new RunningService<>(tenure, service);
    }

    /** Holds back the events of a plugin's services, and of any that it starts, until {@link #thaw}. */
    public void freeze(String plugin) {
        synchronized (lock) {
            if (!beingReplaced.add(plugin)) {
                throw new IllegalStateException(plugin + " is already being replaced");
            }
            tenures().stream()
                    .filter(tenure -> tenure.slot().plugin().equals(plugin))
                    .forEach(Tenure::freeze);
        }
    }

    public void thaw(String plugin) {
        synchronized (lock) {
            beingReplaced.remove(plugin);
            for (Slot slot : List.copyOf(slots.values())) {
                if (slot.plugin().equals(plugin)) {
                    Optional.ofNullable(slot.tenure()).ifPresentOrElse(this::activate, () -> abandonIfVacant(slot));
                }
            }
        }
    }

    public boolean isBeingReplaced(String plugin) {
        synchronized (lock) {
            return beingReplaced.contains(plugin);
        }
    }

    public void releaseAbandoned() {
        synchronized (lock) {
            List.copyOf(slots.values()).forEach(this::abandonIfVacant);
        }
    }

    public List<ServiceStatus> status() {
        synchronized (lock) {
            return slots.values().stream().map(Slot::status).toList();
        }
    }

    /** The watchdog's round: call it once a second, from off the loop. */
    public void checkForHangs() {
        tenures().forEach(Tenure::checkForHang);
    }

    private List<Tenure> tenures() {
        synchronized (lock) {
            // No stream, since this is most of what an idle node does.
            List<Tenure> tenures = new ArrayList<>();
            for (Slot slot : slots.values()) {
                Tenure tenure = slot.tenure();
                if (tenure != null) {
                    tenures.add(tenure);
                }
            }
            return tenures;
        }
    }

    private Tenure occupy(String plugin, String name, Tenure.Kind kind) {
        synchronized (lock) {
            Slot slot = slots.computeIfAbsent(List.of(plugin, name), key -> new Slot(plugin, name, loop));
            if (slot.tenure() != null) {
                throw new IllegalStateException(slot + " is already running");
            }
            Tenure tenure = new Tenure(slot, loop, kind);
            slot.occupy(tenure);
            starting.add(tenure);
            return tenure;
        }
    }

    private void activate(Tenure tenure) {
        // One whose factory is still running has yet to reclaim its connections.
        if (!starting.contains(tenure)) {
            tenure.activate();
            tenure.slot().resume(tenure);
        }
    }

    private void vacate(Tenure tenure, @Nullable State state, boolean forGood) {
        synchronized (lock) {
            if (tenure.isStopped()) {
                return;
            }
            Slot slot = tenure.slot();
            starting.remove(tenure);
            tenure.stop();
            slot.vacate(tenure);
            if (state != null) {
                slot.save(state);
            }
            if (forGood) {
                abandon(slot);
            } else {
                slot.awaitSuccessor(loop.schedule(loop.now() + GRACE.toNanos(), () -> abandonIfVacant(slot)));
            }
        }
    }

    private void abandonIfVacant(Slot slot) {
        synchronized (lock) {
            if (slot.tenure() == null && !beingReplaced.contains(slot.plugin())) {
                abandon(slot);
            }
        }
    }

    private void abandon(Slot slot) {
        if (slots.remove(List.of(slot.plugin(), slot.name()), slot)) {
            slot.abandon();
        }
    }

    private final class RunningService<S extends Service> implements Running<S> {
        private final Tenure tenure;
        private final S service;

        RunningService(Tenure tenure, S service) {
            this.tenure = tenure;
            this.service = service;
        }

        @Override
        public void run(Consumer<? super S> action) {
            tenure.control(() -> action.accept(service));
        }

        @Override
        public <T> T call(Function<? super S, T> question) {
            return tenure.await(
                    () -> {
                        tenure.requireLive();
                        return question.apply(service);
                    },
                    CALL_PATIENCE);
        }

        @Override
        public void close() {
            stop(false);
        }

        @Override
        public void finish() {
            stop(true);
        }

        private void stop(boolean forGood) {
            try {
                tenure.awaitRegardless(() -> stopOnOwnThread(forGood), STOP_PATIENCE);
            } catch (RuntimeException e) {
                tenure.blame(e);
                tenure.interrupt();
            } finally {
                vacate(tenure, null, forGood);
            }
        }

        private boolean stopOnOwnThread(boolean forGood) {
            if (tenure.isStopped()) {
                return false;
            }
            State state = null;
            try {
                // A version that never ran has changed nothing, and its predecessor's state is still the truth.
                state = tenure.hasBeenActive() ? service.save() : null;
            } finally {
                vacate(tenure, state, forGood);
                service.stop();
            }
            return true;
        }
    }
}

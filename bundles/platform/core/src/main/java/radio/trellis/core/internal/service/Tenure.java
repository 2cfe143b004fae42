package radio.trellis.core.internal.service;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.time.Durations;
import radio.trellis.api.time.Timer;
import radio.trellis.core.internal.loop.Loop;

/**
 * One version of a service, from its start to its stop. Every call into the plugin passes through here: it is held
 * back while the plugin is being replaced, dropped once it has stopped, and blamed on the plugin if it throws or hangs.
 */
public final class Tenure implements Executor {
    private static final int ENGINE_HANG_SECONDS = 2;
    private static final int APPLICATION_HANG_SECONDS = 10;

    /** An engine that blocks the loop for this long is interrupted, to give the radio back to everybody else. */
    private static final int ENGINE_INTERRUPT_SECONDS = 5;

    private final Slot slot;
    private final Loop loop;
    private final Executor lane;
    private final boolean engine;
    private final List<Runnable> heldBack = new ArrayList<>();
    private final Set<ServiceTimer> timers = new HashSet<>();
    private volatile boolean active;
    private volatile boolean stopped;
    private volatile @Nullable String fault;
    private boolean everActive;
    private @Nullable Thread busyThread;
    private int busySeconds;

    /** Where a service runs. */
    public enum Kind {
        /** On the loop, ahead of the engines: what is ready to leave does not wait for those who only listen. */
        SOCKETS,
        ENGINE,
        APPLICATION
    }

    Tenure(Slot slot, Loop loop, Kind kind) {
        this.slot = slot;
        this.loop = loop;
        this.engine = kind != Kind.APPLICATION;
        this.lane = switch (kind) {
            case SOCKETS -> loop::executeFirst;
            case ENGINE -> loop;
            case APPLICATION -> loop.newStrand();
        };
    }

    public Slot slot() {
        return slot;
    }

    /** Whether the service is being given events. */
    public boolean isActive() {
        return active;
    }

    public boolean isStopped() {
        return stopped;
    }

    /** Refuses a late attempt by a stopped service to set something up. */
    public void requireLive() {
        if (stopped) {
            throw new IllegalStateException(slot + " has stopped");
        }
    }

    public Timer timer(Runnable onExpiry) {
        return new ServiceTimer(this, loop, onExpiry);
    }

    @Override
    public void execute(Runnable event) {
        if (!stopped) {
            lane.execute(new Event(event));
        }
    }

    /** Like {@link #execute}, but an engine's event may overtake those that wait. */
    public void executeFirst(Runnable event) {
        if (!engine) {
            execute(event);
        } else if (!stopped) {
            loop.executeFirst(new Event(event));
        }
    }

    /** Records and logs that the plugin threw. */
    public void blame(Throwable thrown) {
        fault = "threw " + thrown;
        slot.log().error("plugin " + slot.plugin() + " threw an exception", thrown);
    }

    /** Runs a sysop's or component's action, which goes ahead even while events are held back. */
    void control(Runnable action) {
        lane.execute(() -> {
            if (!stopped) {
                runBlamed(action);
            }
        });
    }

    /** Like {@link #control}, but waits for the result and throws what the action throws. */
    <T> T await(Supplier<T> action, Duration patience) {
        return await(action, patience, true);
    }

    /** The same through an interrupt, as of a command that cleans up after Ctrl-C. The thread keeps the interrupt. */
    <T> T awaitRegardless(Supplier<T> action, Duration patience) {
        return await(action, patience, false);
    }

    private static <T> T outlast(CompletableFuture<T> result, Duration patience)
            throws ExecutionException, TimeoutException {
        long deadline = System.nanoTime() + patience.toNanos();
        try {
            return result.get(patience.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            try {
                return outlast(result, Duration.ofNanos(deadline - System.nanoTime()));
            } finally {
                Thread.currentThread().interrupt();
            }
        }
    }

    private <T> T await(Supplier<T> action, Duration patience, boolean interruptible) {
        if (loop.inLoop() || isOnOwnThread()) {
            return action.get();
        }
        CompletableFuture<T> result = new CompletableFuture<>();
        lane.execute(() -> runBlamed(() -> {
            try {
                if (!result.isDone()) {
                    result.complete(action.get());
                }
            } catch (RuntimeException | Error e) {
                result.completeExceptionally(e);
            }
        }));
        try {
            return interruptible ? result.get(patience.toNanos(), TimeUnit.NANOSECONDS) : outlast(result, patience);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException thrown
                    ? thrown
                    : new IllegalStateException(slot + " failed: " + e.getCause(), e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while waiting for " + slot, e);
        } catch (TimeoutException e) {
            result.cancel(false);
            throw new IllegalStateException(slot + " did not answer in " + Durations.format(patience), e);
        }
    }

    Optional<String> fault() {
        return Optional.ofNullable(fault);
    }

    synchronized boolean hasBeenActive() {
        return everActive;
    }

    synchronized void activate() {
        active = true;
        everActive = true;
        heldBack.forEach(this::execute);
        heldBack.clear();
    }

    void freeze() {
        active = false;
    }

    synchronized void stop() {
        active = false;
        stopped = true;
        heldBack.clear();
        List.copyOf(timers).forEach(ServiceTimer::cancel);
    }

    /** Frees a thread that the plugin is keeping. */
    synchronized void interrupt() {
        if (busyThread != null) {
            busyThread.interrupt();
        }
    }

    /** Called once a second. Counting calls rather than time keeps a suspended machine from looking like a hang. */
    void checkForHang() {
        Thread stuck;
        int seconds;
        synchronized (this) {
            stuck = busyThread;
            seconds = busySeconds++;
            if (engine && seconds == ENGINE_INTERRUPT_SECONDS) {
                interrupt();
            }
        }
        if (stuck != null && seconds == (engine ? ENGINE_HANG_SECONDS : APPLICATION_HANG_SECONDS)) {
            String problem = (engine ? "blocked the event loop" : "hung") + " for over " + seconds + "s";
            Throwable where = new Throwable("stack of " + stuck.getName());
            where.setStackTrace(stuck.getStackTrace());
            fault = problem;
            slot.log().error("plugin " + slot.plugin() + " has " + problem, where);
        }
    }

    /** The timers that are running; guarded by this tenure's monitor. */
    Set<ServiceTimer> timers() {
        return timers;
    }

    private synchronized boolean isOnOwnThread() {
        return Thread.currentThread().equals(busyThread);
    }

    private synchronized boolean holdBack(Runnable event) {
        if (!active && !stopped) {
            heldBack.add(event);
        }
        return !active;
    }

    private void runBlamed(Runnable task) {
        setBusy(Thread.currentThread());
        try {
            task.run();
        } catch (RuntimeException | Error e) {
            blame(e);
        } finally {
            setBusy(null);
            // An interrupt meant for this task would close the next socket that the thread touches.
            Thread.interrupted();
        }
    }

    private synchronized void setBusy(@Nullable Thread thread) {
        busyThread = thread;
        busySeconds = 0;
    }

    /** Not a lambda, since with the node's compiler setting each one that captures costs a native call. */
    private final class Event implements Runnable {
        private final Runnable task;

        Event(Runnable task) {
            this.task = task;
        }

        @Override
        public void run() {
            if (active || !holdBack(task)) {
                runBlamed(task);
            }
        }
    }
}

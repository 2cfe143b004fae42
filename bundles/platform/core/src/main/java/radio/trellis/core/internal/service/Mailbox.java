package radio.trellis.core.internal.service;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Events for one service's listeners, kept while the service is replaced. Each event is one task, so that services on
 * the loop see it in the order in which it was posted to them.
 */
public final class Mailbox<L> {
    /** Past this many undelivered events, further ones are dropped and counted. */
    public static final int CAPACITY = 4096;

    private final Object lock;
    private final Slot slot;
    private final Queue<Consumer<L>> events = new ArrayDeque<>();
    private List<L> listeners = List.of();

    public Mailbox(Object lock, Slot slot) {
        this.lock = lock;
        this.slot = slot;
    }

    public void add(L listener) {
        listeners = Stream.concat(listeners.stream(), Stream.of(listener)).toList();
    }

    public void remove(L listener) {
        listeners = listeners.stream().filter(other -> !other.equals(listener)).toList();
    }

    public void forgetListeners() {
        listeners = List.of();
    }

    public boolean hasListeners() {
        return !listeners.isEmpty();
    }

    public void post(Consumer<L> event) {
        if (events.size() == CAPACITY) {
            slot.counter("frames missed").increment();
            slot.log().warn("is not keeping up, and has missed a frame");
            return;
        }
        events.add(event);
        Tenure tenure = slot.tenure();
        if (tenure != null && tenure.isActive()) {
            tenure.execute(() -> deliverOne(tenure));
        }
    }

    /** Delivers the backlog. */
    public void resumeUnder(Tenure tenure) {
        events.forEach(unused -> tenure.execute(() -> deliverOne(tenure)));
    }

    private void deliverOne(Tenure tenure) {
        Consumer<L> event;
        List<L> audience;
        synchronized (lock) {
            event = tenure.isActive() ? events.poll() : null;
            audience = listeners;
        }
        if (event != null) {
            audience.forEach(event);
        }
    }
}

package radio.trellis.core.internal.service;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.connection.CloseReason;

/**
 * Events for one service's listeners, kept while the service is replaced. Each event is one task, so that services on
 * the loop see it in the order in which it was posted to them. Guarded by the node's lock.
 */
public abstract class Mailbox<L> implements Holding {
    private static final int MAX_EVENTS = 4096;
    private static final int MAX_BYTES = 2 << 20;

    public interface Event<L> {
        void tell(L listener);

        /** The bytes that it carries. One that carries none is a change of state, for which there is more room. */
        default int length() {
            return 0;
        }
    }

    private final Object lock;
    private final Slot slot;
    private final Queue<Event<L>> events = new ArrayDeque<>();
    private List<L> listeners = List.of();
    private @Nullable Delivery delivery;
    private int bytes;

    protected Mailbox(Object lock, Slot slot) {
        this.lock = lock;
        this.slot = slot;
        slot.hold(this);
    }

    /** Lets go of the source of the events. */
    protected abstract void released();

    public final Slot slot() {
        return slot;
    }

    public final void add(L listener) {
        listeners = Stream.concat(listeners.stream(), Stream.of(listener)).toList();
    }

    public final void remove(L listener) {
        listeners = listeners.stream().filter(other -> !other.equals(listener)).toList();
    }

    public final boolean hasListeners() {
        return !listeners.isEmpty();
    }

    public final void post(Event<L> event) {
        int length = event.length();
        if (events.size() >= (length == 0 ? 2 * MAX_EVENTS : MAX_EVENTS) || bytes + length > MAX_BYTES) {
            slot.counter("frames missed").increment();
            slot.log().warn("is not keeping up, and has missed a frame");
            return;
        }
        events.add(event);
        bytes += length;
        Tenure tenure = slot.tenure();
        if (tenure != null && tenure.isActive()) {
            deliverOneTo(tenure);
        }
    }

    @Override
    public final void detach() {
        listeners = List.of();
        delivery = null;
    }

    @Override
    public final boolean resumeUnder(Tenure tenure) {
        events.forEach(unused -> deliverOneTo(tenure));
        return hasListeners();
    }

    @Override
    public final void release(CloseReason reason) {
        detach();
        slot.drop(this);
        released();
    }

    private void deliverOneTo(Tenure tenure) {
        if (delivery == null || !delivery.tenure.equals(tenure)) {
            delivery = new Delivery(tenure);
        }
        tenure.execute(delivery);
    }

    private final class Delivery implements Runnable {
        private final Tenure tenure;

        Delivery(Tenure tenure) {
            this.tenure = tenure;
        }

        @Override
        public void run() {
            Event<L> event;
            List<L> audience;
            synchronized (lock) {
                event = tenure.isActive() ? events.poll() : null;
                if (event == null) {
                    return;
                }
                bytes -= event.length();
                audience = listeners;
            }
            for (int i = 0; i < audience.size(); i++) {
                event.tell(audience.get(i));
            }
        }
    }
}

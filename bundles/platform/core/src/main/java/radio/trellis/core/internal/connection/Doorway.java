package radio.trellis.core.internal.connection;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.core.internal.service.Holding;
import radio.trellis.core.internal.service.Slot;
import radio.trellis.core.internal.service.Tenure;

/**
 * Where new connections enter a service: a listener or a network. It stays in its table while the service is replaced,
 * so a caller in that moment waits rather than being refused. Guarded by the node's lock.
 */
final class Doorway implements Holding {
    private final Object lock;
    private final Slot slot;
    private final String label;
    private final Consumer<Doorway> onRelease;
    private @Nullable Tenure holder;
    private @Nullable Consumer<End> receiver;
    private @Nullable Registration socket;

    Doorway(Object lock, Slot slot, String label, Consumer<Doorway> onRelease) {
        this.lock = lock;
        this.slot = slot;
        this.label = label;
        this.onRelease = onRelease;
        slot.hold(this);
    }

    Slot slot() {
        return slot;
    }

    /** Its address, or a network's scheme. */
    String label() {
        return label;
    }

    boolean isUnattended() {
        return holder == null;
    }

    boolean isOpenFor(Tenure tenure) {
        return tenure.equals(holder);
    }

    Registration attend(Tenure tenure, Consumer<End> newReceiver) {
        holder = tenure;
        receiver = newReceiver;
        return () -> {
            synchronized (lock) {
                if (isOpenFor(tenure)) {
                    release(CloseReason.NORMAL);
                }
            }
        };
    }

    void keepOpenWith(Registration boundSocket) {
        socket = boundSocket;
    }

    /** The call that gives an end to the service. */
    Runnable introduction(End end) {
        Consumer<End> current = receiver;
        if (current != null) {
            return () -> current.accept(end);
        }
        return () -> {
            synchronized (lock) {
                end.release(CloseReason.refused("nothing is at " + label + " any more"));
            }
        };
    }

    @Override
    public void detach() {
        holder = null;
        receiver = null;
    }

    @Override
    public boolean resumeUnder(Tenure tenure) {
        return isOpenFor(tenure);
    }

    @Override
    public void release(CloseReason reason) {
        detach();
        slot.drop(this);
        onRelease.accept(this);
        if (socket != null) {
            socket.close();
            socket = null;
        }
    }
}

package radio.trellis.core.internal.connection;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.admin.ConnectionStatus;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Reset;
import radio.trellis.core.internal.service.Holding;
import radio.trellis.core.internal.service.Slot;
import radio.trellis.core.internal.service.Tenure;

/**
 * One end of a connection. Its events are worked out from its state at the moment of delivery, so whatever one version
 * of a service has not seen is simply there for the next.
 */
final class End implements Circuit, Holding {
    private final Pipe pipe;
    private final Object lock;
    private final Slot slot;
    private final boolean circuit;
    private final long id;
    private final Inbox inbox;
    private final Courier courier;
    private int unacknowledged;
    private long bytesSent;

    private @Nullable ConnectionHandler handler;
    private @Nullable Doorway doorway;
    private final List<Message> lastWords = new ArrayList<>(0);
    private boolean introduced = true;
    private boolean paused;
    private boolean congested;
    private boolean owedOpened;
    private boolean owedWritable;
    private boolean owedClosed = true;

    private @Nullable CloseReason closedWith;
    private boolean aborted;
    private boolean finished;

    End(Pipe pipe, Slot slot, boolean circuit) {
        this.pipe = pipe;
        this.lock = pipe.exchange.lock();
        this.slot = slot;
        this.circuit = circuit;
        this.id = pipe.exchange.nextId();
        this.inbox = new Inbox(pipe.exchange);
        this.courier = new Courier(lock, this);
    }

    @Override
    public long id() {
        return id;
    }

    @Override
    public Address peer() {
        synchronized (lock) {
            return isCalledWithinNode() ? pipe.local : pipe.peer;
        }
    }

    @Override
    public Address local() {
        synchronized (lock) {
            return isCalledWithinNode() ? pipe.peer : pipe.local;
        }
    }

    @Override
    public boolean isOpen() {
        synchronized (lock) {
            return pipe.established && !isClosing();
        }
    }

    @Override
    public void send(Message message) {
        post(message);
    }

    @Override
    public void reset(Reset reset) {
        post(reset);
    }

    @Override
    public boolean isWritable() {
        synchronized (lock) {
            return !congested;
        }
    }

    @Override
    public int outstanding() {
        synchronized (lock) {
            return other().closedWith != null ? 0 : other().inbox.frames() + other().unacknowledged;
        }
    }

    @Override
    public void pause() {
        synchronized (lock) {
            paused = true;
        }
    }

    @Override
    public void resume() {
        synchronized (lock) {
            if (paused) {
                paused = false;
                wake();
            }
        }
    }

    @Override
    public void handleWith(ConnectionHandler newHandler) {
        synchronized (lock) {
            if (courier.isHeld()) {
                handler = newHandler;
                wake();
            }
        }
    }

    @Override
    public void close(CloseReason reason) {
        synchronized (lock) {
            if (closedWith != null) {
                return;
            }
            closedWith = reason;
            discardInbox();
            other().wake();
            if (circuit) {
                finish();
            }
        }
    }

    @Override
    public void abort(CloseReason reason) {
        synchronized (lock) {
            if (!finished) {
                if (!aborted) {
                    aborted = true;
                    other().cutShort();
                }
                close(reason);
            }
        }
    }

    @Override
    public void sendIfAbandoned(Message message) {
        synchronized (lock) {
            lastWords.add(message);
        }
    }

    @Override
    public void established(Address local, Address peer) {
        synchronized (lock) {
            pipe.local = local;
            pipe.peer = peer;
            pipe.establish();
        }
    }

    @Override
    public void setUnacknowledged(int frames) {
        synchronized (lock) {
            unacknowledged = frames;
        }
    }

    @Override
    public boolean isAborted() {
        synchronized (lock) {
            return other().aborted || pipe.failure != null;
        }
    }

    @Override
    public void detach() {
        courier.deliverTo(null);
        handler = null;
        paused = false;
    }

    @Override
    public boolean resumeUnder(Tenure tenure) {
        if (!courier.isHeld()) {
            // What a predecessor accepted is accepted again. A network has to reclaim the circuits it knows.
            if (doorway == null || !doorway.isOpenFor(tenure) || (introduced && (circuit || closedWith != null))) {
                return false;
            }
            introduced = false;
        }
        lastWords.clear();
        courier.deliverTo(tenure);
        owedClosed = true;
        wake();
        return true;
    }

    @Override
    public void release(CloseReason reason) {
        lastWords.forEach(this::send);
        close(reason);
        finish();
    }

    @Override
    public String toString() {
        return local() + " to " + peer();
    }

    Slot slot() {
        return slot;
    }

    boolean isCircuit() {
        return circuit;
    }

    boolean isFinished() {
        return finished;
    }

    void claim(Tenure tenure) {
        // A new round would lose the delivery that this holder has queued.
        if (!courier.isHeldBy(tenure)) {
            courier.deliverTo(tenure);
        }
        introduced = true;
    }

    /** Leaves this end to be given to the listener or network behind a doorway. */
    void arriveAt(Doorway entrance) {
        doorway = entrance;
        introduced = false;
        Tenure tenure = slot.tenure();
        courier.deliverTo(tenure != null && entrance.isOpenFor(tenure) ? tenure : null);
        wake();
    }

    void opened() {
        owedOpened = !circuit;
        wake();
    }

    /** The connection was aborted. A network that was delivering the last of it is told again. */
    void cutShort() {
        owedClosed = true;
        discardInbox();
    }

    int queued() {
        return inbox.cost();
    }

    /** Ends the connection because too much waits for this end. */
    void shed() {
        String reader = circuit ? pipe.peer.toString() : slot.toString();
        String problem = reader + " has stopped reading, with " + inbox.cost() / 1024 + " KiB waiting";
        pipe.application.slot.log().warn("dropped a connection: " + problem);
        pipe.fail(new CloseReason(CloseReason.Kind.OVERFLOW, problem));
    }

    private void discardInbox() {
        while (!inbox.isEmpty()) {
            dequeue();
        }
        wake();
    }

    ConnectionStatus status() {
        ConnectionStatus.Phase phase = isClosing()
                ? ConnectionStatus.Phase.CLOSING
                : pipe.established ? ConnectionStatus.Phase.OPEN : ConnectionStatus.Phase.CONNECTING;
        return new ConnectionStatus(
                id,
                slot.name(),
                local(),
                peer(),
                pipe.incoming,
                phase,
                pipe.since,
                other().bytesSent,
                bytesSent,
                outstanding());
    }

    private End other() {
        return pipe.otherThan(this);
    }

    private boolean isCalledWithinNode() {
        return !circuit && equals(pipe.far);
    }

    private boolean isClosing() {
        return closedWith != null || other().closedWith != null || pipe.failure != null;
    }

    private void post(Object item) {
        synchronized (lock) {
            if (!isClosing()) {
                bytesSent += Inbox.length(item);
                other().enqueue(item);
                congested |= other().inbox.cost() >= pipe.exchange.writableLimit();
            }
        }
    }

    private void enqueue(Object item) {
        inbox.add(item);
        if (inbox.cost() > QUEUE_LIMIT) {
            shed();
        } else if (!paused) {
            wake();
        }
        pipe.exchange.shedIfFull();
    }

    private Object dequeue() {
        Object item = inbox.remove();
        End sender = other();
        if (sender.congested && inbox.cost() <= pipe.exchange.writableLimit() / 2) {
            sender.congested = false;
            sender.owedWritable = true;
            sender.wake();
        }
        return item;
    }

    private void wake() {
        courier.wake();
    }

    @Nullable
    Runnable nextEvent() {
        if (!introduced && doorway != null) {
            introduced = true;
            return doorway.introduction(this);
        }
        ConnectionHandler current = handler;
        if (current == null) {
            return null;
        }
        if (owedOpened && closedWith == null) {
            owedOpened = false;
            return current::opened;
        }
        // An end that paused until it could write has to hear of room, or it would never read as far as the close.
        if (owedWritable && (!isClosing() || (paused && !inbox.isEmpty()))) {
            owedWritable = false;
            return current::writable;
        }
        if (!inbox.isEmpty()) {
            return paused ? null : new Receipt(current, dequeue());
        }
        CloseReason reason = owedClosed ? finalReason() : null;
        if (reason == null) {
            return null;
        }
        owedClosed = false;
        if (!circuit) {
            release(reason);
        }
        return () -> current.closed(reason);
    }

    /** Why the connection is over, or null while the other end is still there. */
    private @Nullable CloseReason finalReason() {
        if (pipe.failure != null) {
            return pipe.failure;
        }
        CloseReason theirs = other().closedWith;
        boolean oursSaysMore = theirs != null && closedWith != null && closedWith.kind() != CloseReason.Kind.NORMAL;
        return oursSaysMore ? closedWith : theirs;
    }

    private void finish() {
        if (!finished) {
            finished = true;
            doorway = null;
            detach();
            slot.drop(this);
            pipe.exchange.forget(this, pipe);
        }
    }

    /** Made for every message: see Tenure.Event for why it is no lambda. */
    private record Receipt(ConnectionHandler receiver, Object item) implements Runnable {
        @Override
        public void run() {
            if (item instanceof Message message) {
                receiver.received(message);
            } else {
                receiver.reset((Reset) item);
            }
        }
    }
}

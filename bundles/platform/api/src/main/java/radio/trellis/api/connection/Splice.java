package radio.trellis.api.connection;

import java.util.function.Consumer;

/**
 * One direction of two connections joined back to back: passes on every message with its PID and every reset, and
 * back-pressure the other way. It holds no data, so after an upgrade it is enough to join the two again.
 */
public final class Splice implements ConnectionHandler {
    private final Connection from;
    private final Connection to;
    private final Consumer<CloseReason> onClosed;

    /** A handler for {@code from}. */
    public Splice(Connection from, Connection to, Consumer<CloseReason> onClosed) {
        this.from = from;
        this.to = to;
        this.onClosed = onClosed;
    }

    /** Becomes the handler of the connection that it reads. */
    public void install() {
        from.handleWith(this);
        passBackPressure();
    }

    @Override
    public void received(Message message) {
        to.send(message);
        passBackPressure();
    }

    @Override
    public void reset(Reset reset) {
        to.reset(reset);
        passBackPressure();
    }

    @Override
    public void writable() {
        to.resume();
    }

    @Override
    public void closed(CloseReason reason) {
        to.resume();
        onClosed.accept(reason);
    }

    private void passBackPressure() {
        if (!to.isWritable()) {
            from.pause();
        }
    }
}

package radio.trellis.api.connection;

import org.osgi.annotation.versioning.ProviderType;

/**
 * One end of an ordered two-way flow of messages. It belongs to the node, so it stays the same while the plugin at
 * either end is replaced. Any thread may use it, and no call blocks or calls a handler back before it returns.
 */
@ProviderType
public interface Connection {
    /** With this many bytes waiting for the other end, a connection stops being writable; sooner on a full node. */
    int WRITABLE_LIMIT = 8 * 1024;

    /** With this many waiting, the other end is shed: see {@link CloseReason.Kind#OVERFLOW}. */
    int QUEUE_LIMIT = 256 * 1024;

    /** Never reused while the node runs. Save it, to reclaim the connection after an upgrade. */
    long id();

    /** The far station. */
    Address peer();

    /** The address at this node. */
    Address local();

    /** Whether it has been established, and neither end has closed. */
    boolean isOpen();

    /** Queues a message, even before the connection opens. Once either end has closed, it is discarded. */
    void send(Message message);

    default void send(String text) {
        send(Message.text(text));
    }

    /**
     * Queues a {@link Reset} behind what was sent. A network tells the application of one this way, and an application
     * asks for one, of which only the far end then hears. A network that has no resets ignores it.
     */
    void reset(Reset reset);

    /** Back-pressure: when false, hold further messages until {@link ConnectionHandler#writable()}. */
    boolean isWritable();

    /** How many frames' worth of what was sent the far station has yet to acknowledge. */
    int outstanding();

    /** Stops calls to {@link ConnectionHandler#received}. The far station is held off once the queue fills. */
    void pause();

    void resume();

    /** Replaces the handler. Messages not yet delivered go to the new one. */
    void handleWith(ConnectionHandler handler);

    /** Hangs up once what was sent has been delivered. Nothing more is received. */
    void close(CloseReason reason);

    default void close() {
        close(CloseReason.NORMAL);
    }

    /** Hangs up now, discarding what is still queued. */
    void abort(CloseReason reason);

    /** Leaves a message to be sent if no successor reclaims the connection. Call it from {@code Service.save}. */
    void sendIfAbandoned(Message message);
}

package radio.trellis.api.connection;

import org.osgi.annotation.versioning.ConsumerType;

/** Hears one connection, on its service's thread. If a method throws, that connection alone is lost. */
@ConsumerType
@FunctionalInterface
public interface ConnectionHandler {
    /** The connection is up. Called once in its life, so not again after an upgrade; never for a {@link Circuit}. */
    default void opened() {}

    void received(Message message);

    /**
     * The connection was reset at this point among the messages: see {@link Reset}. Like a message, it waits while the
     * connection is paused or its service is being replaced.
     */
    default void reset(Reset reset) {}

    /** There is room again after {@link Connection#isWritable()} turned false. */
    default void writable() {}

    /**
     * The other end has closed, and all it sent has been received. This is the last call. It also reports a dial that
     * failed, and follows this end's own close once the network has finished.
     */
    default void closed(CloseReason reason) {}
}

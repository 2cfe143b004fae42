package radio.trellis.api.connection;

import org.osgi.annotation.versioning.ProviderType;

/**
 * The network's end of a connection. What it sends, the application receives. Unlike an application's end it lives on
 * after {@link ConnectionHandler#closed}, so that the network can deliver what it holds and disconnect; the network
 * then calls {@link #close(CloseReason)}. Until it does, {@code closed} is called again if the connection is aborted, and
 * for a successor.
 */
@ProviderType
public interface Circuit extends Connection {
    /** Says that a dialled connection is up, and between which addresses. */
    void established(Address local, Address peer);

    /** Says how many frames the network holds that the far station has not acknowledged. */
    void setUnacknowledged(int frames);

    /** Whether the application aborted, so that what the network still holds need not be delivered. */
    boolean isAborted();
}

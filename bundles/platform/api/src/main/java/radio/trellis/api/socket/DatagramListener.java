package radio.trellis.api.socket;

import java.net.InetSocketAddress;
import org.osgi.annotation.versioning.ConsumerType;
import radio.trellis.api.common.Bytes;

/** Hears a UDP socket, on its service's thread. */
@ConsumerType
@FunctionalInterface
public interface DatagramListener {
    void received(Bytes datagram, InetSocketAddress from);

    /** The socket is bound. A successor is told so too. */
    default void bound() {}

    /** The socket could not be bound, or has failed. The node keeps trying. */
    default void unbound(String reason) {}
}

package radio.trellis.api.port;

import org.osgi.annotation.versioning.ConsumerType;

/** An OSGi service of the link layer, for a protocol above it that has to size its own packets. */
@ConsumerType
@FunctionalInterface
public interface PacketLength {
    int USUAL = 256;

    /** The longest information field that the sysop allows on a port. It must not block. */
    int paclen(Port port);
}

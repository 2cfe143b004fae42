package radio.trellis.api.port;

import org.osgi.annotation.versioning.ConsumerType;

/** Hears every port. Frames that arrive while its service is being replaced are kept for the successor. */
@ConsumerType
@FunctionalInterface
public interface PortListener {
    void received(Packet packet);

    /** A frame was handed to the port's driver. */
    default void transmitted(Packet packet) {}

    /** A port was added or removed, went up or down, or has new settings. */
    default void changed(Port port) {}
}

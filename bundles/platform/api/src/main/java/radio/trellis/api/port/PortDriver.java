package radio.trellis.api.port;

import org.osgi.annotation.versioning.ConsumerType;
import radio.trellis.api.common.Bytes;

/** Carries a port's frames to a TNC, a modem or a tunnel. */
@ConsumerType
@FunctionalInterface
public interface PortDriver {
    /**
     * Sends a frame, without blocking.
     *
     * @param ticket a 16-bit number for {@link DriverLink#leftAir(int)}
     */
    void transmit(Bytes frame, int ticket);

    /** The bit rate when the sysop gives none. A tunnel says 0. */
    default int defaultBitrate() {
        return 1200;
    }

    /** Whether the driver calls {@link DriverLink#leftAir(int)}. If not, the port goes by airtime. */
    default boolean confirmsTransmission() {
        return false;
    }

    /** How many bytes may be waiting in the TNC at once. */
    default int bufferSize() {
        return Integer.MAX_VALUE;
    }

    /** The port's section was applied or changed. Also called soon after attaching, if the port exists. */
    default void configured(Port port) {}
}

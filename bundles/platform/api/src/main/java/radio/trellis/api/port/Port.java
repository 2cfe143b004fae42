package radio.trellis.api.port;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Frame;

/** A named radio channel. It belongs to the node, outlives its driver, and may be used from any thread. */
@ProviderType
public interface Port {
    /** The longest frame that any port carries, addresses included. */
    int MAX_FRAME = 4096;

    /** The name of its section, in lower case. */
    String name();

    /** Its place in the configuration file, from 1. */
    int number();

    String description();

    /** The {@code driver} of its section. */
    String driver();

    /** Its own callsign, or else the node's. Empty until the node has one, and until then nothing is sent. */
    Optional<Callsign> call();

    Channel channel();

    PortState state();

    PortCounters counters();

    /** The stations heard, latest first. */
    List<Heard> heard();

    Optional<Heard> heard(Callsign station);

    /**
     * Queues a frame, which need not be AX.25. To learn when it has left the air, use {@link Ports#transmit}.
     *
     * @return false, with the cause counted and logged, if the port is down or receive-only, its queue is full, the
     *     frame is too long, or there is no valid callsign
     */
    boolean transmit(Bytes frame);

    default boolean transmit(Frame frame) {
        return transmit(frame.encode());
    }

    /** How many frames have been queued and have not yet left the air. */
    int queued();

    /** When all that is queued should have left the air, on the node's clock. Not later than now if nothing is. */
    long clearAt();
}

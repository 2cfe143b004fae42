package radio.trellis.api.port;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Frame;

/** One frame that a port received or sent. Every listener is shown the same object. */
@ProviderType
public interface Packet {
    Port port();

    Bytes bytes();

    /** The bytes as AX.25, unless they are something else. */
    Optional<Frame> frame();

    /** When it was received, or handed to the driver, on the node's clock. */
    long time();

    /**
     * Takes on the job of repeating this frame, so that it goes out once however many digipeaters hear it.
     *
     * @return false if another listener already has
     */
    boolean claim();
}

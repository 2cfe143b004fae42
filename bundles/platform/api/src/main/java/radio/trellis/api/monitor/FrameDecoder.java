package radio.trellis.api.monitor;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;
import radio.trellis.api.common.MalformedException;

/** An OSGi service that explains one protocol's frames to the monitor. It keeps no state and may be called anywhere. */
@ConsumerType
@FunctionalInterface
public interface FrameDecoder {
    /**
     * Describes a frame's content in a line or a few. The monitor makes them safe to display.
     *
     * @return nothing if the frame is not of this protocol
     * @throws MalformedException if it is, but is damaged
     */
    List<String> describe(MonitoredFrame frame) throws MalformedException;
}

package radio.trellis.api.monitor;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.port.Packet;

/** The OSGi service that shows frames as {@code node:monitor} does. */
@ProviderType
public interface FrameFormatter {
    /**
     * A frame's addresses and control field, then what it holds, in lines that are safe to display. The time, port and
     * direction are left to the caller. This runs every {@link FrameDecoder}, so keep it off the event loop.
     */
    List<String> format(Packet packet);
}

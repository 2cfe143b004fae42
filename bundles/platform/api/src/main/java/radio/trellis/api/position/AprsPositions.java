package radio.trellis.api.position;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** An OSGi service that reads and writes APRS position reports. It keeps no state and may be called anywhere. */
@ProviderType
public interface AprsPositions {
    /**
     * A station's own position, in any encoding. Empty for an object, a third-party packet or any other kind.
     *
     * @param destination the packet's, which holds half of a Mic-E position
     * @throws MalformedException if it is a position, but damaged
     */
    Optional<Fix> read(String source, String destination, Bytes information) throws MalformedException;

    /** The information field of an uncompressed report, in printable ASCII, with the comment cut to fit. */
    Bytes write(Fix fix);
}

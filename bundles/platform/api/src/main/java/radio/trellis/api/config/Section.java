package radio.trellis.api.config;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** A section that is being checked. Keys are given as typed: {@code max-transmit}. */
@ProviderType
public interface Section {
    /** The name in its heading; empty text if it has none. */
    String name();

    /** A key's value as the sysop wrote it, without quotes. Empty if it was not given. */
    Optional<String> value(String key);

    /** The items of a list; none if the key was not given. */
    List<String> list(String key);

    /** Every section of a kind in the same file, this one included. */
    List<Section> all(String kind);

    /** Rejects the file, pointing at the key's line, or at the heading if the key was not given. */
    void reject(String key, String problem);
}

package radio.trellis.api.user;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Callsign;

/** The {@code [user]} sections, as an OSGi service. Any thread may use it. Limit guessing with a {@link Throttle}. */
@ProviderType
public interface Users {
    /** The section of this very callsign, or else the one of the same callsign with no SSID. */
    Optional<User> find(Callsign call);

    /** In the order of their callsigns. */
    List<User> all();

    /**
     * The user, if there is one with this password. An unknown callsign takes as long as a hashed password does, so
     * call it through {@code Scope.offload}.
     */
    Optional<User> authenticate(Callsign call, String password);
}

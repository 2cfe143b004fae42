package radio.trellis.api.user;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Callsign;

/** A {@code [user CALL]} section. */
@ProviderType
public interface User {
    Callsign call();

    /** See {@link Levels}. */
    int level();

    /** Whether this is the user's password. Hashing is slow by design, so call it through {@code Scope.offload}. */
    boolean hasPassword(String password);

    /** The password, for a challenge and response. Empty if only its hash is kept. It must never be sent or logged. */
    Optional<String> plainPassword();
}

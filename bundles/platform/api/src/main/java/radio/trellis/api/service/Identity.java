package radio.trellis.api.service;

import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;
import radio.trellis.api.common.Callsign;

/**
 * The {@code [node]} section, as an OSGi service. It is registered anew when the section changes, so a component that
 * refers to it is restarted, and its service handed over.
 */
@ConsumerType
@FunctionalInterface
public interface Identity {
    Callsign call();

    default Optional<String> alias() {
        return Optional.empty();
    }

    /** The phrase behind the sysop's on-air login. It must never be sent or logged. */
    default Optional<String> sysopPassword() {
        return Optional.empty();
    }
}

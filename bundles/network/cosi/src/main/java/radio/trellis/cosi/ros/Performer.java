package radio.trellis.cosi.ros;

import org.osgi.annotation.versioning.ConsumerType;
import radio.trellis.api.common.MalformedException;
import radio.trellis.cosi.ber.Ber;

/** Carries out what the peer invokes. */
@ConsumerType
@FunctionalInterface
public interface Performer {
    /**
     * Returns the result. An absent argument arrives as {@link Ber#NULL}.
     *
     * @throws MalformedException to have the argument rejected as mistyped
     */
    Ber perform(int operation, Ber argument) throws OperationException, MalformedException;
}

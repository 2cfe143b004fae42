package radio.trellis.cosi.ros;

import org.osgi.annotation.versioning.ConsumerType;
import radio.trellis.api.common.MalformedException;
import radio.trellis.cosi.ber.Ber;

/** Takes the result of an invocation. */
@ConsumerType
@FunctionalInterface
public interface Outcome {
    /**
     * An absent result arrives as {@link Ber#NULL}.
     *
     * @throws MalformedException to have the result rejected as mistyped, which fails the invocation
     */
    void result(Ber result) throws MalformedException;
}

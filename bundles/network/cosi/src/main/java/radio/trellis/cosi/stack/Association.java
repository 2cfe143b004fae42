package radio.trellis.cosi.stack;

import java.util.Optional;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.State;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.cosi.ros.Outcome;

/**
 * An association with another station. It outlives network resets, and clears of up to two minutes. Use it on the
 * thread of the service that owns its {@link OsiStack}.
 */
@ProviderType
public interface Association {
    /** What was dialled, or where the call came from. */
    Address address();

    /** The far station. Over TCP a caller's is only what its transport selector claims. */
    Optional<Callsign> station();

    /** Whether this end dialled. */
    boolean isInitiator();

    /** Whether both ends have agreed to it, and neither has begun to end it. */
    boolean isOpen();

    /** Whether it is getting over a reset or a clear. It stays open meanwhile, and what is sent waits. */
    boolean isRecovering();

    /** What {@link AssociationUser#save()} returned before an upgrade; empty for a new association. */
    Optional<State> inherited();

    /** How many invocations await their answer. */
    int pending();

    /**
     * Invokes an operation. The peer performs them in order. One of the two callbacks follows, unless the association
     * ends or the service is upgraded first; {@code failed} comes at once if 128 operations are waiting, or the
     * argument is over 65,000 bytes.
     *
     * @throws IllegalStateException if the association is not open
     */
    void invoke(int operation, Ber argument, Outcome done, Consumer<OperationException> failed);

    /** Its tokens, which matter in half duplex and with activities. */
    Tokens tokens();

    /** Its activities, if the {@link Profile} has them. */
    Activities activities();

    /**
     * Ends it in good order, as soon as no activity is under way and the peer has given up its tokens. One that is not
     * open, or is recovering, is aborted.
     */
    void release();

    /** Ends it now. The reason goes to {@link AssociationUser#closed}, and not to the peer. */
    void abort(String reason);
}

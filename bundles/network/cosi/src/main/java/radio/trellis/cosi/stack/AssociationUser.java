package radio.trellis.cosi.stack;

import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;
import radio.trellis.cosi.ros.Performer;

/** An application's side of one association. Every call comes on its service's thread. */
@ConsumerType
public interface AssociationUser extends Performer {
    /** Operations may now be invoked. Not called again after an upgrade. */
    default void opened() {}

    /** The last call, also if it never opened. Invocations that are waiting get no answer. */
    default void closed(String reason) {}

    /** What the successor's user finds in {@link Association#inherited()}. */
    default State save() {
        return State.part();
    }

    /**
     * The peer asks for a token; returns whether it gets it now. To keep it a while, return false and
     * {@link Tokens#give} it later. By default {@link Token#DATA} is given and the others are kept.
     */
    default boolean yields(Token token) {
        return token == Token.DATA;
    }

    /** These tokens have come to this end. */
    default void tokensGiven(Set<Token> tokens) {}

    /** The peer has begun an activity: afresh if {@code checkpoint} is 0, or else resumed from that one. */
    default void activityBegun(Bytes identifier, int checkpoint) {}

    /**
     * The peer has set a checkpoint. Store all that came before it: it is confirmed when this returns, unless the
     * association has been aborted.
     */
    default void checkpointReached(int checkpoint) {}

    /** The peer has ended its activity, or else interrupted it. An end is confirmed as a checkpoint is. */
    default void activityOver(boolean complete) {}

    /** The peer has stored all that came before this end's checkpoint. */
    default void checkpointConfirmed(int checkpoint) {}

    /** The peer has confirmed that this end's activity is ended or interrupted, so another may begin. */
    default void activityClosed() {}
}

package radio.trellis.cosi.stack;

import org.osgi.annotation.versioning.ProviderType;
import radio.trellis.api.common.Bytes;

/**
 * The activities of one association: pieces of work, one at a time, with numbered checkpoints (minor sync points) in
 * the flow of operations. The stack stores nothing. To resume, the two applications must know the activity's identifier
 * and what a checkpoint's number stands for.
 *
 * <pre>
 * start(id)  invoke...  checkpoint() = 1  invoke...  (the association is lost)
 * resume(id, 1)  invoke...  checkpoint() = 2  invoke...  end()
 * </pre>
 *
 * <p>Operations may also be invoked outside an activity, and by the other end during one. A request that the state or
 * the tokens do not allow throws {@link IllegalStateException}.
 */
@ProviderType
public interface Activities {
    /** Whether one may begin now: every token is held, none is under way, and the last is confirmed to be over. */
    boolean isFree();

    /** Whether one has been begun, by either end, and not yet ended or interrupted. */
    boolean isUnderWay();

    /**
     * Begins one. Its first checkpoint will be number 1.
     *
     * @param identifier 1 to 6 bytes
     */
    void start(Bytes identifier);

    /**
     * Carries on one of this or an earlier association, under the same identifier.
     *
     * @param checkpoint the last that stands, from 0 to 999,997; the next will follow it
     */
    void resume(Bytes identifier, int checkpoint);

    /**
     * Sets a checkpoint behind all that has been invoked, and returns its number. It needs {@link Token#DATA} and
     * {@link Token#SYNC}. {@link AssociationUser#checkpointConfirmed} follows.
     */
    int checkpoint();

    /**
     * Suspends the activity, which needs {@link Token#ACTIVITY}. {@link AssociationUser#activityClosed} follows, with
     * every token at this end.
     */
    void interrupt();

    /** Completes the activity, which needs every token. {@link AssociationUser#activityClosed} follows. */
    void end();
}

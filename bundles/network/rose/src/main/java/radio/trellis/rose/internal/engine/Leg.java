package radio.trellis.rose.internal.engine;

import radio.trellis.api.service.State;
import radio.trellis.rose.internal.wire.Cause;
import radio.trellis.rose.internal.wire.Fragment;

/** One side of a {@link Call}: a channel of a trunk, a user's link, or an application's connection. */
interface Leg {
    /** The call that came in on this leg has been answered. */
    void accept();

    void send(Fragment data);

    boolean hasRoom();

    /** The other leg may have room again. */
    void resume();

    /** Whether the call can go on after data has been lost. */
    boolean survivesReset();

    /** Drops what is queued, and tells the far end. */
    void reset(Cause cause);

    /** Drops what is queued. */
    void discard();

    /** Ends this leg after what is queued. It reports back with {@link Call#finished}. */
    void clear(Cause cause);

    /** Gives up on last data that {@link #discard} cannot reach, because another network holds it. */
    default void stopDraining() {}

    /** The other leg has finished. */
    default void release() {}

    /** Bytes of data that it holds. */
    int held();

    /** For the list of calls. */
    String describe();

    State save();
}

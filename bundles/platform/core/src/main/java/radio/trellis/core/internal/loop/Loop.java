package radio.trellis.core.internal.loop;

import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.random.RandomGenerator;
import radio.trellis.api.common.Registration;

/** The thread that engines run on, with its clock: the real event loop, or virtual time in a test. */
public interface Loop extends Executor {
    long now();

    Instant wallClock();

    boolean inLoop();

    /** Runs a task on the loop, if possible before those that {@link #execute} was given. */
    default void executeFirst(Runnable task) {
        execute(task);
    }

    /** Runs a task on the loop at a time, unless the result is closed first. */
    Registration schedule(long deadline, Runnable task);

    /** An executor off the loop that runs its tasks one at a time, in order. */
    Executor newStrand();

    /** Runs blocking work off the loop. */
    void offload(Runnable work);

    RandomGenerator newRandom();
}

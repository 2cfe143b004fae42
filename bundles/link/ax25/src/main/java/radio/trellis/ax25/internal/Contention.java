package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.random.RandomGenerator;
import radio.trellis.api.service.State;

/** Decides how long a port leaves the channel to others between its own bursts. */
final class Contention {
    /** Enough for a TNC that is already waiting to key up first. */
    private static final long COURTESY = Duration.ofMillis(25).toNanos();

    private static final long LONG_BURST = Duration.ofSeconds(2).toNanos();
    private static final long MEMORY = Duration.ofMinutes(3).toNanos();
    private static final double MAX_SPREAD = 48;

    private final RandomGenerator random;
    private long sharedUntil;

    /** The longest pause, as a multiple of the burst before it. */
    private double spread;

    Contention(RandomGenerator random) {
        this.random = random;
    }

    /** A frame was heard that belongs to no link of this node. */
    void heardOthers(long now) {
        sharedUntil = now + MEMORY;
    }

    boolean isShared(long now) {
        return now < sharedUntil;
    }

    /** Returns the pause after a burst of which this share was lost. */
    long pauseAfter(long now, long airtime, double lost) {
        long courtesy = airtime > LONG_BURST ? COURTESY : 0;
        if (!isShared(now)) {
            spread = 0;
            return courtesy;
        }
        spread = lost > 0.3 ? Math.min(MAX_SPREAD, 2 * spread + 1) : spread * 0.75;
        return courtesy + (long) (random.nextDouble() * spread * airtime);
    }

    /** Returns a further wait before a question is asked again. */
    long dither(long now, long exchange, int tries) {
        return isShared(now) && tries > 1 ? random.nextLong(1 + (exchange << Math.min(tries, 6))) : 0;
    }

    State save() {
        return State.part().put("sharedUntil", sharedUntil).put("spread", spread);
    }

    void restore(State saved) {
        sharedUntil = saved.getLong("sharedUntil");
        spread = saved.getDouble("spread");
    }
}

package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.OptionalLong;
import radio.trellis.api.service.State;

/**
 * Learns how long an answer takes once a burst has left the air. What follows from the bit rate is worked out, and
 * only the rest is measured: the waits of real TNCs, and any error in the configured bit rate.
 */
final class RoundTrip {
    static final long LONGEST = Duration.ofSeconds(60).toNanos();

    private static final long LEAST_MARGIN = Duration.ofMillis(150).toNanos();
    private static final long UNMEASURED_MARGIN = Duration.ofSeconds(2).toNanos();
    private static final long LONGEST_BACKOFF = Duration.ofSeconds(30).toNanos();
    private static final long LONG_BURST = Duration.ofSeconds(1).toNanos();
    private static final double MAX_STRETCH = 32;
    private static final double CLEARLY_FASTER = 0.7;

    /** Loss explains the first time-outs better than congestion does, so they are not backed off. */
    static final int PROMPT_TRIES = 3;

    private boolean measured;
    private long excess;
    private long deviation;
    private long least;

    /** How much longer than its airtime a burst takes to arrive, as a multiple of that airtime. */
    private double stretch;

    /** The share of its airtime that a burst really takes, on a channel that is faster than configured; otherwise 1. */
    private double pace = 1;

    void restore(State saved) {
        measured = saved.getBoolean("measured");
        excess = saved.getLong("excess");
        least = saved.getLong("least");
        deviation = saved.getLong("deviation");
        stretch = saved.getDouble("stretch");
        pace = saved.getDouble("pace");
    }

    /** How late an answer usually is. */
    long excess() {
        return excess;
    }

    /** An answer that is less late than this belongs to an earlier question. */
    long leastExcess() {
        return least * 3 / 4;
    }

    double stretch() {
        return stretch;
    }

    /** How long to wait past the time at which the answer to a burst is due. */
    long allowance(long burstAirtime) {
        long margin = measured ? Math.max(LEAST_MARGIN, 4 * deviation) : UNMEASURED_MARGIN;
        return Math.min(LONGEST, excess + margin) + (long) (1.1 * stretch * burstAirtime);
    }

    static long backOff(long timeout, int tries) {
        int doublings = Math.min(10, Math.max(0, tries - PROMPT_TRIES));
        return Math.max(timeout, Math.min(LONGEST_BACKOFF, timeout << doublings));
    }

    /** Takes in how late the answer to a known poll was. */
    void sample(long lateness, long burstAirtime) {
        long late = Math.max(0, lateness);
        if (measured && (1 + stretch) * burstAirtime > LONG_BURST / 2.0) {
            double seen = Math.max(0, late - excess - 4.0 * deviation) / burstAirtime;
            // A small share is the far station thinking, which does not grow with the burst.
            seen = seen < 0.1 || seen * burstAirtime < LONG_BURST ? 0 : Math.min(MAX_STRETCH, seen);
            stretch = seen > stretch ? seen : (stretch + seen) / 2;
            if (seen > 0) {
                pace = 1;
                return;
            }
        }
        late = Math.min(late, LONGEST);
        deviation = measured ? (3 * deviation + Math.abs(late - excess)) / 4 : late / 2;
        excess = measured ? (3 * excess + late) / 4 : late;
        least = measured ? Math.min(late, least + (late - least) / 16) : late;
        measured = true;
    }

    /** Others may have held this answer up, so it can show only that bursts take less time than was thought. */
    void sampleUpperBound(long lateness, long burstAirtime) {
        if (burstAirtime > 0) {
            double most = Math.max(0, lateness - excess) / (double) burstAirtime;
            stretch = Math.min(stretch, (stretch + most) / 2);
        }
    }

    /** Takes in how long it was from handing a burst over to its answer. */
    void answeredAfter(long time, long burstAirtime) {
        if (burstAirtime > 2 * LONG_BURST) {
            double share = (double) time / burstAirtime;
            pace = share < CLEARLY_FASTER ? share : 1;
            // Such an answer comes before it is due, and so gives no other sample.
            measured |= isFasterThanConfigured();
        }
    }

    boolean isFasterThanConfigured() {
        return pace < 1;
    }

    /** How long a burst will take at most, if that is clearly less than its airtime. */
    OptionalLong trueAirtime(long burstAirtime) {
        return isFasterThanConfigured() ? OptionalLong.of((long) (1.2 * pace * burstAirtime)) : OptionalLong.empty();
    }

    /** Time-outs keep coming, and no sample can be taken: perhaps the margin is too small. */
    void widen() {
        deviation = Math.min(Math.max(deviation, UNMEASURED_MARGIN), Math.max(2 * deviation, LEAST_MARGIN / 2));
    }

    State save() {
        return State.part()
                .put("measured", measured)
                .put("excess", excess)
                .put("least", least)
                .put("deviation", deviation)
                .put("stretch", stretch)
                .put("pace", pace);
    }
}

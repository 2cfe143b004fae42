package radio.trellis.netrom.internal.inp3;

import java.time.Duration;
import radio.trellis.api.service.State;
import radio.trellis.netrom.internal.wire.Probe;
import radio.trellis.netrom.internal.wire.Rip;

/** Measures the round trip to one neighbour. Times are in units of 10 ms, as on the wire. */
final class RoundTrip {
    static final long UNIT = Duration.ofMillis(10).toNanos();

    private static final long CLOCK_MASK = 0xFFFF_FFFFL;

    private long serial;
    private long sentAt;
    private boolean awaited;
    private int smoothed;
    private int latest;

    boolean isMeasured() {
        return smoothed > 0;
    }

    boolean isAwaited() {
        return awaited;
    }

    /** One way. */
    int linkTime() {
        return Math.max(1, smoothed / 2);
    }

    Probe nextProbe(long now, String alias, Inp3Settings settings) {
        awaited = true;
        sentAt = now;
        return new Probe(
                (now / UNIT) & CLOCK_MASK,
                smoothed,
                latest,
                ++serial,
                alias,
                Probe.OWN_SOFTWARE,
                true,
                settings.maxTime(),
                settings.maxHops());
    }

    /** Takes a probe that came back, and says whether it is the one awaited. The time is our own, not the packet's. */
    boolean answered(Probe echo, long now) {
        if (!awaited || echo.serial() != serial) {
            return false;
        }
        awaited = false;
        latest = (int) Math.max(1, Math.min(Rip.HORIZON, (now - sentAt) / UNIT));
        smoothed = isMeasured() ? Math.round(0.8f * smoothed + 0.2f * latest) : latest;
        return true;
    }

    void reset() {
        awaited = false;
        smoothed = 0;
        latest = 0;
    }

    State save() {
        return State.part()
                .put("serial", serial)
                .put("sent at", sentAt)
                .put("awaited", awaited)
                .put("smoothed", smoothed)
                .put("latest", latest);
    }

    void restore(State state) {
        serial = state.getLong("serial");
        sentAt = state.getLong("sent at");
        awaited = state.getBoolean("awaited");
        smoothed = state.getInt("smoothed");
        latest = state.getInt("latest");
    }
}

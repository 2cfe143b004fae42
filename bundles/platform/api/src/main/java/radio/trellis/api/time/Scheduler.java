package radio.trellis.api.time;

import java.time.Duration;
import java.time.Instant;
import org.osgi.annotation.versioning.ProviderType;

/** A clock and timers. In a test both are virtual. */
@ProviderType
public interface Scheduler {
    /**
     * Nanoseconds since the node started. It never steps, and a value stays good across an upgrade. Measure every
     * interval with this.
     */
    long now();

    /** The date and time, for display only: it may jump by months. */
    Instant wallClock();

    /** A new timer, not yet started. */
    Timer timer(Runnable onExpiry);

    default Timer after(Duration delay, Runnable task) {
        Timer timer = timer(task);
        timer.start(delay);
        return timer;
    }
}

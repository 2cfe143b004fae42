package radio.trellis.mail.internal.route;

import java.time.Duration;

/**
 * When a route is called.
 *
 * @param immediate whether new mail causes a call
 * @param every how often to call even with nothing to send; zero for never
 * @param retry the first wait after a failure, which doubles up to {@code longestRetry}
 */
public record Schedule(
        boolean immediate, boolean whenHeard, Duration every, Hours hours, Duration retry, Duration longestRetry) {
    public static final long RETRY_MILLIS = 60_000;
    public static final long LONGEST_RETRY_MILLIS = 3_600_000;

    public static Schedule defaults() {
        return new Schedule(
                true,
                true,
                Duration.ZERO,
                Hours.ALWAYS,
                Duration.ofMillis(RETRY_MILLIS),
                Duration.ofMillis(LONGEST_RETRY_MILLIS));
    }

    /** Never, but for {@code Mail.forward}. */
    public static Schedule manual() {
        Schedule usual = defaults();
        return new Schedule(false, false, Duration.ZERO, Hours.ALWAYS, usual.retry, usual.longestRetry);
    }

    public Schedule polling(Duration interval) {
        return new Schedule(immediate, whenHeard, interval, hours, retry, longestRetry);
    }

    public Duration waitAfter(int failures) {
        Duration wait = retry;
        for (int i = 1; i < failures && wait.compareTo(longestRetry) < 0; i++) {
            wait = wait.multipliedBy(2);
        }
        return wait.compareTo(longestRetry) < 0 ? wait : longestRetry;
    }
}

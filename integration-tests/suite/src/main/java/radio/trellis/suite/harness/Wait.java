package radio.trellis.suite.harness;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionTimeoutException;

/** Waiting on conditions, with patience enough for a machine that is busy with other work. */
public final class Wait {
    /** Only a failing test waits this long. */
    public static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("trellis.patience", 120));

    private static final Duration INTERVAL = Duration.ofMillis(25);

    private Wait() {}

    public static void until(String what, Callable<Boolean> condition) {
        until(what, condition, met -> met);
    }

    /** Returns the first value that is acceptable. A failure shows the last one that was not. */
    public static <T> T until(String what, Callable<T> value, Predicate<? super T> acceptable) {
        try {
            return Awaitility.await(what)
                    .pollInSameThread()
                    .dontCatchUncaughtExceptions()
                    .pollDelay(Duration.ZERO)
                    .pollInterval(INTERVAL)
                    .atMost(PATIENCE)
                    .until(value, acceptable);
        } catch (ConditionTimeoutException e) {
            throw new AssertionError(e.getMessage(), e);
        }
    }

    /** Waits on a monitor that the caller holds, and returns whether the condition was met in time. */
    static boolean on(Object monitor, Duration patience, BooleanSupplier condition) {
        long deadline = System.nanoTime() + patience.toNanos();
        try {
            while (!condition.getAsBoolean()) {
                long left = deadline - System.nanoTime();
                if (left <= 0) {
                    return false;
                }
                TimeUnit.NANOSECONDS.timedWait(monitor, left);
            }
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}

package radio.trellis.benchmarks;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Real time, from when it was made. */
final class Stopwatch {
    private final long start = System.nanoTime();

    static void pause(Duration time) {
        new Stopwatch().pauseUntil(time);
    }

    void pauseUntil(Duration time) {
        for (long left = time.toNanos() - nanos(); left > 0; left = time.toNanos() - nanos()) {
            LockSupport.parkNanos(left);
        }
    }

    long nanos() {
        return System.nanoTime() - start;
    }

    double seconds() {
        return nanos() / 1e9;
    }
}

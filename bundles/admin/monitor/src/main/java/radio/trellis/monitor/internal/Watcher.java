package radio.trellis.monitor.internal;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The frames that one reader has yet to show. The radio's side never waits for it. */
final class Watcher {
    /** Over half an hour of a saturated 1200 bit/s channel. */
    static final int MAX_BACKLOG = 512 * 1024;

    /** What a waiting frame is charged beyond its bytes. */
    private static final int OVERHEAD = 64;

    private final Filter filter;
    private final Queue<Sighting> backlog = new ArrayDeque<>();
    private int cost;
    private @Nullable String ended;

    Watcher(Filter filter) {
        this.filter = filter;
    }

    /** False if the reader is too far behind, and has now been shed. */
    synchronized boolean offer(Sighting sighting) {
        if (!filter.matches(sighting)) {
            return true;
        }
        cost += costOf(sighting);
        if (cost > MAX_BACKLOG) {
            backlog.clear();
            end("the monitor was dropped, because its output was not being read");
            return false;
        }
        backlog.add(sighting);
        notifyAll();
        return true;
    }

    synchronized void end(String reason) {
        ended = reason;
        notifyAll();
    }

    /**
     * The next frame, or nothing if none comes in time.
     *
     * @throws IllegalStateException once the watcher has been ended and has nothing left
     */
    synchronized Optional<Sighting> next(Duration patience) throws InterruptedException {
        long start = System.nanoTime();
        while (backlog.isEmpty()) {
            if (ended != null) {
                throw new IllegalStateException(ended);
            }
            long left = patience.toNanos() - (System.nanoTime() - start);
            if (left <= 0) {
                return Optional.empty();
            }
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        cost -= costOf(backlog.element());
        return Optional.of(backlog.remove());
    }

    private static int costOf(Sighting sighting) {
        return sighting.bytes().length() + OVERHEAD;
    }
}

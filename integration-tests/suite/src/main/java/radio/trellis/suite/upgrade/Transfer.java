package radio.trellis.suite.upgrade;

import java.time.Duration;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.suite.harness.Wait;

/** Random bytes going both ways through the node, without end, and compared as they arrive. */
final class Transfer {
    private static final int BLOCK = 1500;

    /** Leaves processor time for the updates. */
    private static final Duration BETWEEN_BLOCKS = Duration.ofMillis(10);

    private final String name;
    private final Dialogue one;
    private final Dialogue other;
    private final AtomicLong bytes = new AtomicLong();
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private volatile long longestWait;
    private volatile boolean stopping;

    Transfer(String name, Dialogue one, Dialogue other) {
        this.name = name;
        this.one = one;
        this.other = other;
        Unchecked.inBackground(name, this::run, () -> {});
    }

    long bytes() {
        return bytes.get();
    }

    /** The longest that a block has taken to cross. */
    Duration longestWait() {
        return Duration.ofNanos(longestWait);
    }

    void forgetWaits() {
        longestWait = 0;
    }

    /** Waits for two more blocks each way, or for the transfer to fail. */
    void awaitProgress() {
        long goal = bytes() + 4 * BLOCK;
        Wait.until(name + " to go on", () -> bytes() >= goal || ended.isDone());
    }

    /** Ends the transfer, and returns what went wrong with it. */
    Optional<String> finish() {
        stopping = true;
        return ended.handle((done, failure) -> Optional.ofNullable(failure).map(cause -> name + ": " + cause))
                .join();
    }

    private void run() {
        Random random = new Random(1);
        try {
            while (!stopping) {
                Bytes there = block(random);
                Bytes back = block(random);
                long sent = System.nanoTime();
                one.send(there);
                other.send(back);
                if (!other.read(BLOCK).equals(there) || !one.read(BLOCK).equals(back)) {
                    throw new AssertionError("bytes were lost, repeated or changed after " + bytes());
                }
                longestWait = Math.max(longestWait().toNanos(), System.nanoTime() - sent);
                bytes.addAndGet(2 * BLOCK);
                LockSupport.parkNanos(BETWEEN_BLOCKS.toNanos());
            }
            ended.complete(null);
        } catch (AssertionError | RuntimeException e) {
            ended.completeExceptionally(e);
        }
    }

    private static Bytes block(Random random) {
        byte[] block = new byte[BLOCK];
        random.nextBytes(block);
        return Bytes.copyOf(block);
    }
}

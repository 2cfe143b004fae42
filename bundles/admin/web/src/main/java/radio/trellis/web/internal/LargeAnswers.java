package radio.trellis.web.internal;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Lets only a few answers that may take megabytes be put together at once. */
final class LargeAnswers {
    private static final int AT_ONCE = 2;

    interface Work {
        Reply run() throws IOException;
    }

    private final Semaphore atWork = new Semaphore(AT_ONCE, true);
    private final Duration patience;

    LargeAnswers(Duration patience) {
        this.patience = patience;
    }

    Reply inTurn(Work work) throws IOException {
        try {
            if (!atWork.tryAcquire(patience.toMillis(), TimeUnit.MILLISECONDS)) {
                throw new Refusal(503, "The node is busy. Try again.");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
        try {
            return work.run();
        } finally {
            atWork.release();
        }
    }
}

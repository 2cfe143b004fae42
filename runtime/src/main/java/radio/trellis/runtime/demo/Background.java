package radio.trellis.runtime.demo;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Threads that run until they are closed, or until what they talk to goes away. */
final class Background implements AutoCloseable {
    /** Work that blocks. */
    interface Task {
        void run() throws IOException, InterruptedException;
    }

    private final ExecutorService threads;

    Background(String name) {
        threads = Executors.newCachedThreadPool(task -> {
            Thread thread = new Thread(task, "trellis-demo-" + name);
            thread.setDaemon(true);
            return thread;
        });
    }

    @SuppressWarnings("ReturnValueIgnored") // Nobody counts the latch down.
    static void pause(Duration time) throws InterruptedException {
        new CountDownLatch(1).await(time.toNanos(), TimeUnit.NANOSECONDS);
    }

    void start(Task task) {
        threads.execute(() -> {
            try {
                task.run();
            } catch (IOException | InterruptedException over) {
                Thread.currentThread().interrupt();
            }
        });
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}

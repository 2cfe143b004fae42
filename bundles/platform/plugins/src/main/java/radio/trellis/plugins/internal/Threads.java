package radio.trellis.plugins.internal;

import java.security.AccessController;
import java.security.PrivilegedAction;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** Threads for work that must outlive, or be able to give up on, the bundles that it touches. */
final class Threads {
    private static final Duration AFTER_INTERRUPT = Duration.ofSeconds(2);

    private Threads() {}

    /** Starts a daemon thread that keeps no class loader of its caller, which may be the bundle being replaced. */
    @SuppressWarnings("removal") // On Java 17 a new thread otherwise inherits its creator's protection domains.
    static Thread start(String name, Runnable body) {
        Thread thread =
                AccessController.doPrivileged((PrivilegedAction<Thread>) () -> new Thread(null, body, name, 0, false));
        thread.setContextClassLoader(ClassLoader.getPlatformClassLoader());
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** Runs work to its end even if the caller is interrupted, as a shell session is when the shell is updated. */
    static <T> T uninterrupted(Supplier<T> work) {
        try {
            return CompletableFuture.supplyAsync(work, task -> start("trellis-plugin-change", task))
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException thrown ? thrown : e;
        }
    }

    /**
     * Calls into a plugin, and interrupts it if it takes too long.
     *
     * @throws TimeoutException with the stack of where it was stuck
     */
    static void within(Duration patience, Callable<?> work) throws ExecutionException, TimeoutException {
        FutureTask<?> task = new FutureTask<>(work);
        Thread thread = start("trellis-plugin-lifecycle", task);
        try {
            try {
                task.get(patience.toNanos(), TimeUnit.NANOSECONDS);
            } catch (TimeoutException e) {
                e.setStackTrace(thread.getStackTrace());
                thread.interrupt();
                thread.join(AFTER_INTERRUPT.toMillis());
                throw e;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ExecutionException(e);
        }
    }
}

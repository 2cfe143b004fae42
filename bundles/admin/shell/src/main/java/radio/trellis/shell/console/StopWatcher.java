package radio.trellis.shell.console;

import java.util.concurrent.CompletableFuture;
import radio.trellis.shell.wire.ShellClient;

/** Breaks the thread that made it out of a read or a command, once a future completes. */
final class StopWatcher implements AutoCloseable {
    private final Thread watched = Thread.currentThread();
    private final CompletableFuture<?> stop;
    private final ShellClient client;
    private boolean closed;

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing depends on the interrupt.
    StopWatcher(CompletableFuture<?> stop, ShellClient client) {
        this.stop = stop;
        this.client = client;
        stop.thenRun(this::fire);
    }

    boolean hasFired() {
        return stop.isDone();
    }

    /** Leaves no interrupt behind, which would cut short the cleaning up that follows. */
    @Override
    public synchronized void close() {
        closed = true;
        Thread.interrupted();
    }

    private synchronized void fire() {
        if (!closed) {
            client.interrupt();
            watched.interrupt();
        }
    }
}

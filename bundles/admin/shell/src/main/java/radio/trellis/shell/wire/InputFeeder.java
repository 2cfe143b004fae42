package radio.trellis.shell.wire;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Answers a command's requests for input on a thread of its own, so that its output goes on meanwhile. */
final class InputFeeder implements AutoCloseable, Runnable {
    private final Wire wire;
    private final ClientIo io;
    private final Semaphore requests = new Semaphore(0);
    private @Nullable Thread thread;
    private volatile @Nullable IOException failure;

    InputFeeder(Wire wire, ClientIo io) {
        this.wire = wire;
        this.io = io;
    }

    void request() {
        if (thread == null) {
            thread = new Thread(this, "trellis-shell-feeder");
            thread.setDaemon(true);
            thread.start();
        }
        requests.release();
    }

    /** Why the input could not be read. The feeder has then hung up. */
    Optional<IOException> failure() {
        return Optional.ofNullable(failure);
    }

    @Override
    public void run() {
        try {
            while (true) {
                requests.acquire();
                wire.send(Wire.INPUT, ByteBuffer.wrap(nextLine()));
            }
        } catch (InterruptedException | IOException commandHasEnded) {
            requests.drainPermits();
        }
    }

    /** Waits for the thread, so that it takes no line that is meant for the next command. */
    @Override
    public void close() {
        if (thread != null) {
            thread.interrupt();
            try {
                thread.join();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private byte[] nextLine() throws IOException, InterruptedException {
        try {
            return io.input();
        } catch (IOException e) {
            failure = e;
            wire.close();
            throw e;
        }
    }
}

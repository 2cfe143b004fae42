package radio.trellis.core.internal.host;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.time.Timer;
import radio.trellis.core.internal.loop.EventLoop;

/**
 * Joins a device that can only be read and written by blocking to a circuit: a thread of its own reads, and writes are
 * offloaded one at a time. The loop never touches the device, so one that hangs stalls nothing else.
 */
final class BlockingStream implements ConnectionHandler {
    private static final int CHUNK = 4096;

    /** How long a device that takes no more may keep a closed connection. */
    private static final Duration LINGER = Duration.ofSeconds(10);

    /** A serial line or a program. */
    interface Device {
        /** Waits for input. Returns -1 at its end, and may return 0. */
        int read(byte[] buffer) throws IOException;

        void write(byte[] bytes) throws IOException;

        /** How long a write may take before the device counts as dead. Empty if it may take for ever. */
        default Optional<Duration> writePatience(int length) {
            return Optional.empty();
        }

        /** Why the input ended. */
        CloseReason endOfInput();

        /** Lets go of the device, and makes a waiting read return. May block. */
        void close();
    }

    private final Scope scope;
    private final Circuit circuit;
    private final Device device;
    private final Semaphore roomToRead = new Semaphore(0);
    private final Timer linger;
    private final Timer stuck;
    private boolean writing;
    private @Nullable CloseReason closing;
    private volatile boolean ended;

    private BlockingStream(Scope scope, Circuit circuit, Device device) {
        this.scope = scope;
        this.circuit = circuit;
        this.device = device;
        this.linger = scope.timer(this::checkWriteProgress);
        this.stuck = scope.timer(() -> end(CloseReason.timedOut(
                "the device takes no data; with flow = rts-cts, check that the cable carries CTS")));
    }

    /** Opens a device off the loop and joins it to the circuit, or closes the circuit with why it could not. */
    static void open(Scope scope, Circuit circuit, Callable<Device> opener) {
        scope.offload(
                opener,
                device -> new BlockingStream(scope, circuit, device).start(),
                problem -> circuit.close(CloseReason.unreachable(Io.describe(problem))));
    }

    @Override
    public void received(Message message) {
        writing = true;
        circuit.pause();
        linger.start(LINGER);
        device.writePatience(message.bytes().length()).ifPresent(stuck::start);
        scope.offload(
                () -> {
                    device.write(message.bytes().toArray());
                    return message;
                },
                written -> wrote(),
                // A program may stop reading with output still to come, and a device that has gone ends the read too.
                problem -> wrote());
    }

    @Override
    public void writable() {
        roomToRead.release();
    }

    @Override
    public void closed(CloseReason reason) {
        closing = reason;
        if (!writing || circuit.isAborted()) {
            end(reason);
        }
    }

    private void start() {
        circuit.handleWith(this);
        circuit.established(circuit.local(), circuit.peer());
        EventLoop.newThread("trellis-read " + circuit.peer().target(), this::readAll)
                .start();
    }

    private void wrote() {
        writing = false;
        linger.cancel();
        stuck.cancel();
        circuit.resume();
        if (closing != null) {
            end(closing);
        }
    }

    private void checkWriteProgress() {
        if (circuit.isOpen()) {
            linger.start(LINGER);
        } else {
            end(CloseReason.timedOut("the device takes no more data"));
        }
    }

    private void readAll() {
        CloseReason reason = readUntilEnd();
        scope.execute(() -> end(reason));
    }

    private CloseReason readUntilEnd() {
        byte[] buffer = new byte[CHUNK];
        try {
            for (int count = 0; count >= 0 && !ended; count = device.read(buffer)) {
                if (count > 0) {
                    circuit.send(Message.stream(Bytes.copyOf(buffer, 0, count)));
                }
                while (!circuit.isWritable() && !ended) {
                    roomToRead.acquireUninterruptibly();
                }
            }
            return device.endOfInput();
        } catch (IOException e) {
            return CloseReason.failed(Io.describe(e));
        }
    }

    private void end(CloseReason reason) {
        if (ended) {
            return;
        }
        ended = true;
        linger.cancel();
        stuck.cancel();
        roomToRead.release();
        circuit.close(reason);
        EventLoop.newThread("trellis-close " + circuit.peer().target(), device::close)
                .start();
    }
}

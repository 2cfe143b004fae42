package radio.trellis.shell.internal;

import java.io.IOException;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.felix.service.command.CommandProcessor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.shell.wire.ShellSocket;
import radio.trellis.shell.wire.Wire;

/** Answers on the shell's socket. With no client it is one thread, asleep. */
final class ShellServer {
    static final int MAX_CLIENTS = 32;

    private static final Logger LOG = LoggerFactory.getLogger(ShellServer.class);
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(1);

    private final ShellSocket socket;
    private final ServerSocketChannel listener;
    private final CommandProcessor gogo;
    private final Completion completion;
    private final Supplier<String> nodeName;
    private final Supplier<Set<String>> secretKeys;
    private final Variables variables = new Variables();
    private final Semaphore places = new Semaphore(MAX_CLIENTS);
    private final Thread acceptor;

    ShellServer(
            ShellSocket socket,
            CommandProcessor gogo,
            Completion completion,
            Supplier<String> nodeName,
            Supplier<Set<String>> secretKeys)
            throws IOException {
        this.socket = socket;
        this.listener = socket.listen();
        this.gogo = gogo;
        this.completion = completion;
        this.nodeName = nodeName;
        this.secretKeys = secretKeys;
        this.acceptor = startThread("trellis-shell", this::acceptClients);
    }

    static Thread startThread(String name, Runnable task) {
        // Gogo's streams are inherited by threads, and would keep the command that started this bundle alive.
        Thread thread = new Thread(null, task, name, 0, false);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** Lets running commands finish, and has new clients wait for the next version of this plugin. */
    void stopListening() throws InterruptedException {
        try (listener) {
            socket.markAway();
        } catch (IOException e) {
            LOG.warn("clients will not wait for the shell to return: {}", e.getMessage());
        }
        acceptor.join(AFTER_FAILURE.toMillis());
    }

    boolean isBusy() {
        return places.availablePermits() < MAX_CLIENTS;
    }

    /** For a node that is stopping: removes the socket, and gives commands a moment to report. */
    void retire(Duration patience) throws IOException, InterruptedException {
        socket.remove();
        if (!places.tryAcquire(MAX_CLIENTS, patience.toNanos(), TimeUnit.NANOSECONDS)) {
            LOG.debug("a command was still running when the node stopped");
        }
    }

    private void acceptClients() {
        while (listener.isOpen()) {
            try {
                admit(new Wire(listener.accept()));
            } catch (IOException e) {
                if (listener.isOpen()) {
                    LOG.warn("cannot take a shell client: {}", e.getMessage());
                    LockSupport.parkNanos(AFTER_FAILURE.toNanos());
                }
            }
        }
    }

    private void admit(Wire wire) throws IOException {
        if (places.tryAcquire()) {
            startThread("trellis-shell-client", () -> serve(wire));
            return;
        }
        try (wire) {
            wire.send(Wire.ERROR, "the node is at its limit of " + MAX_CLIENTS + " running commands");
        }
    }

    private void serve(Wire wire) {
        try (wire) {
            new Request(wire, gogo, completion, variables, secretKeys).serve(nodeName.get());
        } catch (IOException e) {
            LOG.debug("a shell client has gone: {}", e.getMessage());
        } catch (RuntimeException e) {
            LOG.error("cannot serve a shell client", e);
        } finally {
            places.release();
        }
    }
}

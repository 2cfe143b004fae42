package radio.trellis.mailgateway.internal.server;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.service.State;
import radio.trellis.api.socket.Tls;
import radio.trellis.mailgateway.internal.mime.MimeReader;

/** One mail program's session, on a thread of its own. */
abstract class Client {
    private static final Logger LOG = LoggerFactory.getLogger(Client.class);

    static final String BUSY = "Other large messages are on their way; try again later";

    /** A message up to this size never waits for another. */
    static final int SMALL = 64 * 1024;

    private static final Duration WAIT_FOR_TURN = Duration.ofMinutes(2);

    final Servers servers;
    final Wire wire;
    Optional<MailAddress> user = Optional.empty();

    private boolean hasTurn;
    private final Thread thread = new Thread(this::run, "trellis-mail-client");

    Client(Servers servers, Connection connection) {
        this.servers = servers;
        this.wire = new Wire(connection, this::isAtRest, 2 * MimeReader.rawLimit(servers.mail()));
    }

    /** Greets with one line, and talks until the end. */
    abstract void converse() throws IOException;

    /** Whether {@link #saveTo} would say all that there is to say. */
    abstract boolean isAtRest();

    abstract void saveTo(State state);

    abstract void restoreFrom(State saved);

    /** Does nothing the second time. */
    final void start() {
        if (thread.getState() == Thread.State.NEW) {
            thread.setDaemon(true);
            thread.start();
        }
    }

    final void awaitEnd(long deadline) throws InterruptedException {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
    }

    final Optional<State> save() {
        Optional<State> state = thread.isAlive() ? Optional.empty() : wire.save();
        state.ifPresent(part -> {
            part.put("connection", wire.connection().id());
            user.ifPresent(address -> part.put("user", address.toString()));
            saveTo(part);
        });
        return state;
    }

    final void restore(State saved) {
        wire.restore(saved);
        user = saved.has("user") ? Optional.of(MailAddress.parse(saved.getString("user"))) : Optional.empty();
        restoreFrom(saved);
    }

    /** Takes a callsign, with or without a domain. */
    final boolean logIn(String name, String password) {
        user = servers.authenticate(peer(), name.split("@", 2)[0], password).map(found -> MailAddress.of(found.call()));
        return user.isPresent();
    }

    /**
     * Large messages take turns, so that few are in memory at once.
     *
     * @return false if the turn did not come in time
     */
    final boolean makeRoom(long size) throws IOException {
        long deadline = System.nanoTime() + WAIT_FOR_TURN.toNanos();
        try {
            while (size > SMALL && !hasTurn) {
                wire.requireRunning();
                if (System.nanoTime() - deadline > 0) {
                    return false;
                }
                hasTurn = servers.turns().tryAcquire(200, TimeUnit.MILLISECONDS);
            }
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    final void releaseRoom() {
        if (hasTurn) {
            hasTurn = false;
            servers.turns().release();
        }
    }

    final boolean offersTls() {
        return servers.settings().certificate().isPresent();
    }

    /** Where TLS is on offer, no password crosses a network without it. */
    final boolean needsTls() {
        return offersTls() && !peer().isLoopback();
    }

    final SSLSocket startTls() throws IOException {
        wire.cannotResume();
        SSLContext context;
        try {
            context = Tls.serving(servers.settings().certificate().orElseThrow());
        } catch (IOException e) {
            LOG.warn("Cannot start TLS: {}", e.toString());
            wire.close();
            throw e;
        }
        return (SSLSocket) context.getSocketFactory().createSocket(wire, null, true);
    }

    private Endpoint peer() {
        return Endpoint.parse(wire.connection().peer().target());
    }

    private void run() {
        try {
            converse();
        } catch (IOException e) {
            LOG.debug("The session with {} ended: {}", peer(), e.getMessage());
        } catch (RuntimeException e) {
            LOG.warn("The session with {} failed", peer(), e);
        } finally {
            releaseRoom();
            wire.close();
            servers.ended(this);
        }
    }
}

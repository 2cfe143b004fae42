package radio.trellis.core.internal.host;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.time.Timer;
import radio.trellis.core.internal.loop.EventLoop;

/** Joins a TCP socket to a circuit, with back-pressure both ways. Runs on the loop. */
final class TcpStream implements ConnectionHandler {
    static final int CHUNK = 16 * 1024;

    private static final Duration CONNECT_PATIENCE = Duration.ofSeconds(20);

    /** A name's first address may be silent for good, as IPv6 is on many a hill. */
    private static final Duration PATIENCE_WITH_A_CHOICE = Duration.ofSeconds(8);

    /** How long a peer that has stopped reading may keep a closed connection's socket. */
    private static final Duration LINGER = Duration.ofSeconds(30);

    /** A modem that lost power sends no FIN. Probes find that out in about two minutes. */
    private static final int KEEPALIVE_IDLE_SECONDS = 60;

    private static final int KEEPALIVE_INTERVAL_SECONDS = 10;

    private final EventLoop loop;
    private final Scope scope;
    private final Circuit circuit;
    private final ByteBuffer buffer;
    private final Timer patience;
    private final List<Bytes> unsent = new ArrayList<>();
    private final Runnable flusher = this::flush;
    private int unsentLength;
    private ByteBuffer writing = ByteBuffer.allocate(0);
    private @Nullable SocketChannel channel;
    private @Nullable SelectionKey key;
    private @Nullable CloseReason closing;
    private @Nullable Runnable untried;
    private boolean ended;

    TcpStream(EventLoop loop, Scope scope, Circuit circuit, ByteBuffer buffer) {
        this.loop = loop;
        this.scope = scope;
        this.circuit = circuit;
        this.buffer = buffer;
        this.patience = scope.timer(this::checkPatience);
        circuit.handleWith(this);
    }

    void connect(Endpoint endpoint) {
        circuit.pause();
        patience.start(CONNECT_PATIENCE);
        scope.offload(
                () -> List.of(InetAddress.getAllByName(endpoint.host())),
                addresses -> tryEach(addresses, endpoint.port()),
                problem -> end(CloseReason.unreachable(Io.describe(problem))));
    }

    void adopt(SocketChannel connected) {
        channel = connected;
        try {
            connected.setOption(StandardSocketOptions.TCP_NODELAY, true);
            connected.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
            if (connected.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
                connected.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, KEEPALIVE_IDLE_SECONDS);
                connected.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, KEEPALIVE_INTERVAL_SECONDS);
            }
            key = loop.register(connected, SelectionKey.OP_READ, this::ready);
        } catch (IOException e) {
            end(CloseReason.failed(Io.describe(e)));
        }
    }

    @Override
    public void received(Message message) {
        // Messages sent in one turn leave in one write.
        if (unsent.isEmpty()) {
            scope.execute(flusher);
        }
        unsent.add(message.bytes());
        unsentLength += message.bytes().length();
        if (unsentLength >= CHUNK) {
            circuit.pause();
        }
    }

    @Override
    public void writable() {
        watch(SelectionKey.OP_READ, true);
    }

    @Override
    public void closed(CloseReason reason) {
        if (key == null || circuit.isAborted()) {
            end(reason);
        } else {
            closing = reason;
            watch(SelectionKey.OP_READ, true);
            flush();
        }
    }

    private void tryEach(List<InetAddress> addresses, int port) {
        if (ended) {
            return;
        }
        try {
            untried = addresses.size() > 1 ? () -> tryEach(addresses.subList(1, addresses.size()), port) : null;
            patience.start(untried == null ? CONNECT_PATIENCE : PATIENCE_WITH_A_CHOICE);
            SocketChannel attempt = SocketChannel.open();
            channel = attempt;
            loop.register(attempt, SelectionKey.OP_CONNECT, () -> finishConnect(attempt));
            if (attempt.connect(new InetSocketAddress(addresses.get(0), port))) {
                finishConnect(attempt);
            }
        } catch (IOException | UnsupportedOperationException | IllegalArgumentException e) {
            tryNext(reasonFor(e));
        }
    }

    private void finishConnect(SocketChannel attempt) {
        try {
            if (!attempt.finishConnect()) {
                return;
            }
            // Redialling a closed local port can, once in a while, be given that very port as its own.
            if (attempt.getLocalAddress().equals(attempt.getRemoteAddress())) {
                throw new ConnectException("Connection refused");
            }
            patience.cancel();
            adopt(attempt);
            circuit.established(circuit.local(), circuit.peer());
            circuit.resume();
        } catch (IOException e) {
            tryNext(reasonFor(e));
        }
    }

    private void tryNext(CloseReason ifThereIsNone) {
        Io.closeQuietly(channel);
        if (untried != null) {
            untried.run();
        } else {
            end(ifThereIsNone);
        }
    }

    private static CloseReason reasonFor(Exception problem) {
        String cause = Io.describe(problem);
        return problem instanceof ConnectException ? CloseReason.refused(cause) : CloseReason.unreachable(cause);
    }

    private void ready() {
        if (key != null && key.isValid() && key.isWritable()) {
            flush();
        }
        if (key != null && key.isValid() && key.isReadable()) {
            read();
        }
    }

    private void read() {
        try {
            int count = Objects.requireNonNull(channel).read(buffer.clear());
            if (count < 0) {
                end(closing != null ? closing : new CloseReason(CloseReason.Kind.NORMAL, "closed by the other end"));
            } else if (count > 0) {
                circuit.send(Message.stream(Bytes.drain(buffer.flip())));
                if (!circuit.isWritable()) {
                    watch(SelectionKey.OP_READ, false);
                }
            }
        } catch (IOException e) {
            end(CloseReason.reset(Io.describe(e)));
        }
    }

    private void flush() {
        if (ended || channel == null) {
            return;
        }
        try {
            if (writing.hasRemaining()) {
                channel.write(writing);
            } else {
                writeUnsent(channel);
            }
        } catch (IOException e) {
            end(CloseReason.reset(Io.describe(e)));
            return;
        }
        boolean backedUp = writing.hasRemaining() || !unsent.isEmpty();
        watch(SelectionKey.OP_WRITE, backedUp);
        if (backedUp) {
            patience.start(LINGER);
        } else if (closing != null) {
            finishSending(channel, closing);
        } else {
            patience.cancel();
        }
    }

    /** Through the shared buffer if it fits, so that usually nothing is left to keep. */
    private void writeUnsent(SocketChannel socket) throws IOException {
        ByteBuffer out = unsentLength <= buffer.capacity() ? buffer.clear() : ByteBuffer.allocate(unsentLength);
        for (int i = 0; i < unsent.size(); i++) {
            unsent.get(i).putInto(out);
        }
        socket.write(out.flip());
        if (out.hasRemaining()) {
            writing = Bytes.drain(out).toBuffer();
        }
        unsent.clear();
        unsentLength = 0;
        circuit.resume();
    }

    /** Closing outright would answer the peer's next byte with a reset, which discards what it has yet to read. */
    private void finishSending(SocketChannel socket, CloseReason reason) {
        try {
            socket.shutdownOutput();
            ended = true;
            circuit.close(reason);
            patience.start(LINGER);
        } catch (IOException e) {
            end(reason);
        }
    }

    private void checkPatience() {
        if (key == null) {
            tryNext(CloseReason.timedOut("no answer"));
        } else if (circuit.isOpen()) {
            patience.start(LINGER);
        } else {
            end(CloseReason.timedOut("the other end has stopped reading"));
        }
    }

    private void watch(int operation, boolean wanted) {
        if (key != null && key.isValid()) {
            key.interestOps(wanted ? key.interestOps() | operation : key.interestOps() & ~operation);
        }
    }

    private void end(CloseReason reason) {
        ended = true;
        patience.cancel();
        Io.closeQuietly(channel);
        circuit.close(reason);
    }
}

package radio.trellis.dstar.internal.control;

import java.nio.ByteBuffer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.text.AirText;

/** Lines of text over TLS over a connection. The handshake's arithmetic is done off the thread that relays voice. */
public final class TlsLines implements ConnectionHandler {
    static final String PROTOCOL = "TLSv1.3";

    private static final int MAX_LINE = 256;

    /** Hears the lines. One that throws IllegalArgumentException ends the connection with that message. */
    public interface Listener {
        void line(Line line);

        /** The last call, and not one that follows {@link TlsLines#close}. */
        void ended(String reason);
    }

    private final Scope scope;
    private final Connection connection;
    private final SSLEngine engine;
    private final Listener listener;
    private final StringBuilder line = new StringBuilder();
    private Bytes inbound = Bytes.EMPTY;
    private Bytes outbound = Bytes.EMPTY;
    private boolean busy;
    private boolean ended;

    public TlsLines(Scope scope, Connection connection, SSLContext context, boolean client, Listener listener) {
        this.scope = scope;
        this.connection = connection;
        this.listener = listener;
        this.engine = context.createSSLEngine();
        engine.setUseClientMode(client);
        engine.setEnabledProtocols(new String[] {PROTOCOL});
    }

    public Connection connection() {
        return connection;
    }

    public void send(Line text) {
        outbound = outbound.concat(Bytes.latin1(text + "\n"));
        pump();
    }

    public void close() {
        if (!ended && !outbound.isEmpty() && engine.getHandshakeStatus() == HandshakeStatus.NOT_HANDSHAKING) {
            sendLastWords();
        }
        ended = true;
        connection.close();
    }

    @Override
    public void received(Message message) {
        inbound = inbound.concat(message.bytes());
        pump();
    }

    @Override
    public void closed(CloseReason reason) {
        fail(reason.detail());
    }

    /** A refusal is sent from inside the handling of a line, when the pump has yet to come round to it. */
    private void sendLastWords() {
        try {
            wrap();
        } catch (SSLException e) {
            outbound = Bytes.EMPTY;
        }
    }

    private void pump() {
        if (busy || ended) {
            return;
        }
        busy = true;
        try {
            boolean progress = true;
            while (progress && !ended) {
                if (engine.getHandshakeStatus() == HandshakeStatus.NEED_TASK) {
                    runTask();
                    return;
                }
                progress = wrap() || unwrap();
            }
        } catch (SSLException | IllegalArgumentException e) {
            fail(AirText.display(String.valueOf(e.getMessage())));
        }
        busy = false;
    }

    private void runTask() {
        connection.pause();
        scope.offload(
                () -> {
                    for (Runnable task = engine.getDelegatedTask(); task != null; task = engine.getDelegatedTask()) {
                        task.run();
                    }
                    return true;
                },
                done -> {
                    busy = false;
                    connection.resume();
                    pump();
                },
                failure -> fail(failure.toString()));
    }

    private boolean wrap() throws SSLException {
        HandshakeStatus status = engine.getHandshakeStatus();
        if (status != HandshakeStatus.NEED_WRAP && (status != HandshakeStatus.NOT_HANDSHAKING || outbound.isEmpty())) {
            return false;
        }
        ByteBuffer out = ByteBuffer.allocate(engine.getSession().getPacketBufferSize());
        SSLEngineResult result = checked(engine.wrap(outbound.toBuffer(), out));
        outbound = outbound.slice(result.bytesConsumed());
        connection.send(Message.stream(Bytes.drain(out.flip())));
        return result.bytesProduced() > 0;
    }

    private boolean unwrap() throws SSLException {
        if (inbound.isEmpty()) {
            return false;
        }
        ByteBuffer out = ByteBuffer.allocate(engine.getSession().getApplicationBufferSize());
        SSLEngineResult result = checked(engine.unwrap(ByteBuffer.wrap(inbound.toArray()), out));
        inbound = inbound.slice(result.bytesConsumed());
        out.flip();
        while (out.hasRemaining() && !ended) {
            take((char) (out.get() & 0xFF));
        }
        return result.bytesConsumed() > 0;
    }

    private void take(char character) {
        if (character == '\n') {
            String text = line.toString().strip();
            line.setLength(0);
            listener.line(Line.parse(text));
        } else if (line.append(character).length() > MAX_LINE) {
            throw new IllegalArgumentException("a line of more than " + MAX_LINE + " bytes");
        }
    }

    private static SSLEngineResult checked(SSLEngineResult result) throws SSLException {
        return switch (result.getStatus()) {
            case OK, BUFFER_UNDERFLOW -> result;
            case CLOSED -> throw new SSLException("closed by the other end");
            case BUFFER_OVERFLOW -> throw new SSLException("a TLS record that is too long");
        };
    }

    private void fail(String reason) {
        if (!ended) {
            close();
            listener.ended(reason);
        }
    }
}

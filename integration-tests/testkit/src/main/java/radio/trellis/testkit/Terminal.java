package radio.trellis.testkit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Reset;
import radio.trellis.api.text.AirText;

/** The test's end of a connection. It keeps all that arrives, and sends any amount while heeding back-pressure. */
public final class Terminal {
    private static final int PIECE = 2048;

    /** A reset, and how many messages had arrived before it. */
    public record Break(Reset reset, int messagesBefore) {}

    private final Simulation world;
    private final List<Break> resets = new ArrayList<>();
    private final List<Message> messages = new ArrayList<>();
    private final StringBuilder received = new StringBuilder();
    private final Queue<Message> unsent = new ArrayDeque<>();
    private int consumed;
    private boolean opened;
    private boolean closeWhenSent;
    private @Nullable Connection connection;
    private @Nullable CloseReason closeReason;

    Terminal(Simulation world) {
        this.world = world;
    }

    /** Takes over a connection, such as the circuit of a network that the test plays. */
    public static Terminal on(Simulation world, Connection connection) {
        Terminal terminal = new Terminal(world);
        terminal.attach(connection);
        connection.handleWith(terminal.handler());
        return terminal;
    }

    public Connection connection() {
        return Objects.requireNonNull(connection);
    }

    /** Sends text, a byte a character. */
    public void send(String text) {
        send(Bytes.latin1(text));
    }

    public void send(Bytes stream) {
        for (int from = 0; from < stream.length(); from += PIECE) {
            send(Message.stream(stream.slice(from, Math.min(stream.length(), from + PIECE))));
        }
    }

    public void send(Message message) {
        unsent.add(message);
        flush();
    }

    /** Hangs up after all that was sent. */
    public void close() {
        closeWhenSent = true;
        flush();
    }

    /** Runs until the connection is up, and fails if it closes instead. */
    public Terminal awaitOpen() {
        await("the connection to open", () -> opened);
        return this;
    }

    public CloseReason awaitClose() {
        await("the connection to close", () -> closeReason != null);
        return Objects.requireNonNull(closeReason);
    }

    /** Runs until some text has arrived, and returns all since the last such call, up to the end of that text. */
    public String expect(String text) {
        await("'" + AirText.display(text) + "'", () -> received.indexOf(text, consumed) >= 0);
        return read(received.indexOf(text, consumed) + text.length() - consumed).toLatin1();
    }

    /** Runs until so many more bytes have arrived, and returns them. */
    public Bytes read(int length) {
        await(length + " bytes", () -> received.length() - consumed >= length);
        consumed += length;
        return Bytes.latin1(received.substring(consumed - length, consumed));
    }

    /** What has arrived and not yet been returned. Does not run the simulation. */
    public Bytes drain() {
        Bytes rest = Bytes.latin1(received.substring(consumed));
        consumed = received.length();
        return rest;
    }

    /** Everything that has ever arrived. */
    public Bytes received() {
        return Bytes.latin1(received.toString());
    }

    public int receivedLength() {
        return received.length();
    }

    public List<Message> messages() {
        return Collections.unmodifiableList(messages);
    }

    public List<Break> resets() {
        return Collections.unmodifiableList(resets);
    }

    public Optional<CloseReason> closeReason() {
        return Optional.ofNullable(closeReason);
    }

    void attach(Connection attached) {
        connection = attached;
    }

    ConnectionHandler handler() {
        return new ConnectionHandler() {
            @Override
            public void opened() {
                opened = true;
            }

            @Override
            public void received(Message message) {
                messages.add(message);
                received.append(message.bytes().toLatin1());
            }

            @Override
            public void reset(Reset reset) {
                resets.add(new Break(reset, messages.size()));
            }

            @Override
            public void writable() {
                flush();
            }

            @Override
            public void closed(CloseReason reason) {
                closeReason = reason;
            }
        };
    }

    private void flush() {
        while (!unsent.isEmpty() && connection().isWritable()) {
            connection().send(unsent.remove());
        }
        if (unsent.isEmpty() && closeWhenSent) {
            connection().close();
        }
    }

    private void await(String what, BooleanSupplier condition) {
        world.runAtMost(Simulation.PATIENCE, () -> closeReason != null || condition.getAsBoolean());
        if (!condition.getAsBoolean()) {
            throw new AssertionError("waited for " + what + (closeReason == null ? "" : ", but " + closeReason)
                    + "; unread: " + AirText.display(Bytes.latin1(received.substring(consumed))));
        }
    }
}

package radio.trellis.shell.internal;

import java.time.Duration;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.time.Timer;

/**
 * The connection behind one {@code node:connect}. It takes a message only when the last has been shown, and a line only
 * when the connection has room, so a slow end holds the other off.
 */
final class Conversation implements Service, ConnectionHandler {
    /** What the command has to show. */
    sealed interface Event {}

    record Opened(Address peer) implements Event {}

    record Received(Bytes bytes) implements Event {}

    record Closed(CloseReason reason) implements Event {}

    private static final Duration ACKNOWLEDGEMENT_CHECK = Duration.ofMillis(200);

    private final Scope scope;
    private final Consumer<Event> events;
    private final Connection connection;
    private final Timer silence;
    private final String lineEnd;
    private Runnable whenWritable = () -> {};
    private Duration patience = Duration.ZERO;
    private long lastActivity;
    private boolean showing;

    Conversation(Scope scope, Address address, Consumer<Event> events) {
        this.scope = scope;
        this.events = events;
        this.silence = scope.timer(this::hangUpIfQuiet);
        this.lineEnd = address.scheme().equals(Address.TCP) ? "\r\n" : "\r";
        this.connection = scope.switchboard().dial(address, this);
    }

    /** Sends a line, and runs {@code next} once there is room for another. */
    void say(String line, Runnable next) {
        Bytes bytes = Bytes.utf8(line.replace("\n", lineEnd) + lineEnd);
        for (int from = 0; from < bytes.length(); from += Connection.WRITABLE_LIMIT) {
            connection.send(
                    Message.stream(bytes.slice(from, Math.min(bytes.length(), from + Connection.WRITABLE_LIMIT))));
        }
        whenWritable = next;
        if (connection.isWritable()) {
            writable();
        }
    }

    void fail(String cause) {
        connection.close(CloseReason.failed(cause));
    }

    /** The last message is on the screen. */
    void shown() {
        showing = false;
        lastActivity = scope.now();
        connection.resume();
    }

    /** Hangs up once all has been acknowledged, and the far end has then been silent for a time. */
    void hangUpAfter(Duration quiet) {
        patience = quiet;
        lastActivity = scope.now();
        hangUpIfQuiet();
    }

    @Override
    public void opened() {
        events.accept(new Opened(connection.peer()));
    }

    @Override
    public void received(Message message) {
        showing = true;
        connection.pause();
        events.accept(new Received(message.bytes()));
    }

    @Override
    public void writable() {
        Runnable next = whenWritable;
        whenWritable = () -> {};
        next.run();
    }

    @Override
    public void closed(CloseReason reason) {
        silence.cancel();
        events.accept(new Closed(reason));
    }

    @Override
    public void stop() {
        // An interrupted command must not leave minutes of queued text to be transmitted.
        if (connection.outstanding() > 0) {
            connection.abort(CloseReason.NORMAL);
        }
    }

    private void hangUpIfQuiet() {
        if (!patience.isZero() && (showing || connection.outstanding() > 0)) {
            lastActivity = scope.now();
            silence.start(ACKNOWLEDGEMENT_CHECK);
        } else if (scope.now() < lastActivity + patience.toNanos()) {
            silence.startAt(lastActivity + patience.toNanos());
        } else {
            connection.close();
        }
    }
}

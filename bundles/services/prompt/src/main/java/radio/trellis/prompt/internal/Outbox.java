package radio.trellis.prompt.internal;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Counter;
import radio.trellis.api.terminal.Bridge;

/** Text that waits for room on a connection. */
final class Outbox {
    private static final int PIECE = 2048;

    private final Connection connection;
    private final Counter total;
    private Bytes waiting = Bytes.EMPTY;
    private int sent;

    /** {@code total} is kept at the bytes that all outboxes hold. */
    Outbox(Connection connection, Counter total) {
        this.connection = connection;
        this.total = total;
    }

    void add(Bytes text) {
        keep(text);
        flush();
    }

    /** Adds text without sending any yet. */
    void keep(Bytes text) {
        hold(rest().concat(text));
    }

    /** Sends what there is room for, and returns whether there is room for more. */
    boolean flush() {
        while (sent < waiting.length() && connection.isWritable()) {
            int end = Math.min(waiting.length(), sent + PIECE);
            connection.send(Message.stream(waiting.slice(sent, end)));
            sent = end;
        }
        if (sent == waiting.length()) {
            hold(Bytes.EMPTY);
        }
        return waiting.isEmpty() && connection.isWritable();
    }

    Bytes rest() {
        return waiting.slice(sent);
    }

    /** Hands everything to the connection, before it is closed or given another job. */
    void empty() {
        Bridge.send(connection, rest());
        hold(Bytes.EMPTY);
    }

    private void hold(Bytes text) {
        total.add(text.length() - waiting.length());
        waiting = text;
        sent = 0;
    }
}

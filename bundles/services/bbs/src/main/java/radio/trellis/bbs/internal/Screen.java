package radio.trellis.bbs.internal;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.Message;
import radio.trellis.api.text.AirText;

/** What is on its way to one user. */
final class Screen {
    private static final int PIECE = 2048;

    private final Connection connection;
    private final Deque<Bytes> unsent = new ArrayDeque<>();
    private final ByteArrayOutputStream newest = new ByteArrayOutputStream(0);

    Screen(Connection connection) {
        this.connection = connection;
    }

    /** Control characters are made harmless. */
    void line(String text) {
        // In pieces, since a line may be a whole message, and a control character is shown as six.
        for (int start = 0, end; start < text.length(); start = end) {
            end = Math.min(text.length(), start + PIECE);
            end += end < text.length() && Character.isLowSurrogate(text.charAt(end)) ? 1 : 0;
            send(Bytes.utf8(AirText.display(text.substring(start, end).replace("\t", "    "))));
        }
        send(Bytes.of('\r'));
    }

    void text(String text) {
        text.lines().forEach(this::line);
    }

    void send(Bytes bytes) {
        for (int from = 0; from < bytes.length(); from += PIECE) {
            newest.writeBytes(
                    bytes.slice(from, Math.min(bytes.length(), from + PIECE)).toArray());
            if (newest.size() >= PIECE) {
                endPiece();
            }
        }
    }

    /** Sends what it can, and returns whether there is room for more. */
    boolean flush() {
        endPiece();
        while (!unsent.isEmpty() && connection.isWritable()) {
            connection.send(Message.stream(unsent.remove()));
        }
        return unsent.isEmpty() && connection.isWritable();
    }

    long heldBytes() {
        return (long) unsent.size() * PIECE + newest.size();
    }

    Bytes save() {
        endPiece();
        return Bytes.join(unsent);
    }

    private void endPiece() {
        if (newest.size() > 0) {
            unsent.add(Bytes.copyOf(newest.toByteArray()));
            newest.reset();
        }
    }
}

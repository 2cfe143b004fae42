package radio.trellis.b2f.internal;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;
import radio.trellis.b2f.internal.turns.Outlet;
import radio.trellis.b2f.internal.wire.Input;

/** A session's connection, with what is waiting to be read from it and written to it. */
final class Wire implements Outlet {
    private static final int PIECE = 2048;
    private static final String IAC = "\u00ff";

    private final Connection connection;
    private final Input input = new Input();
    private final Deque<Bytes> unsent = new ArrayDeque<>();
    private int sentOfFirst;
    private boolean escaping;
    private boolean afterIac;

    Wire(Connection connection) {
        this.connection = connection;
    }

    Connection connection() {
        return connection;
    }

    Input input() {
        return input;
    }

    boolean isTcp() {
        return connection.peer().scheme().equals(Address.TCP);
    }

    /** From now on byte 255 is doubled both ways, as in telnet. */
    void escapeAsTelnet() {
        escaping = true;
    }

    void received(Bytes bytes) {
        input.add(escaping ? unescape(bytes) : bytes);
    }

    @Override
    public void send(Bytes bytes) {
        unsent.add(escaping ? Bytes.latin1(bytes.toLatin1().replace(IAC, IAC + IAC)) : bytes);
    }

    /** Lines that were queued together leave together, and so share a frame. */
    @Override
    public boolean isBacklogged() {
        while (!unsent.isEmpty() && connection.isWritable()) {
            Bytes piece = Bytes.EMPTY;
            while (!unsent.isEmpty() && piece.length() < PIECE) {
                Bytes first = unsent.element();
                int end = Math.min(first.length(), sentOfFirst + PIECE);
                piece = piece.concat(first.slice(sentOfFirst, end));
                sentOfFirst = end == first.length() ? 0 : end;
                if (sentOfFirst == 0) {
                    unsent.remove();
                }
            }
            connection.send(Message.stream(piece));
        }
        return !unsent.isEmpty();
    }

    /** A message takes all its room until the last of it has gone. */
    long heldBytes() {
        return unsent.stream().mapToLong(Bytes::length).sum();
    }

    long unsentBytes() {
        return heldBytes() - sentOfFirst;
    }

    /** Hangs up after last words. A message that is still waiting would only hold them up. */
    void close(CloseReason reason) {
        if (unsentBytes() <= Connection.WRITABLE_LIMIT) {
            connection.send(Message.stream(unsent()));
        }
        unsent.clear();
        sentOfFirst = 0;
        connection.close(reason);
    }

    State save() {
        return State.part()
                .put("input", input.peekAll())
                .put("unsent", unsent())
                .put("escaping", escaping)
                .put("afterIac", afterIac);
    }

    void restore(State saved) {
        input.add(saved.getBytes("input"));
        Optional.of(saved.getBytes("unsent")).filter(bytes -> !bytes.isEmpty()).ifPresent(unsent::add);
        escaping = saved.getBoolean("escaping");
        afterIac = saved.getBoolean("afterIac");
    }

    private Bytes unsent() {
        return Bytes.join(unsent).slice(sentOfFirst);
    }

    private Bytes unescape(Bytes bytes) {
        ByteArrayOutputStream plain = new ByteArrayOutputStream();
        for (int i = 0; i < bytes.length(); i++) {
            afterIac = !afterIac && bytes.at(i) == 0xFF;
            if (!afterIac) {
                plain.write(bytes.at(i));
            }
        }
        return Bytes.copyOf(plain.toByteArray());
    }
}

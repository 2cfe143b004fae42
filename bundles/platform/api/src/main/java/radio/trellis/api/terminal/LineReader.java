package radio.trellis.api.terminal;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;

/** Assembles lines that end in CR, LF or CRLF from a stream, however it was cut up. Backspace rubs out a byte. */
public final class LineReader {
    private static final int BACKSPACE = 0x08;
    private static final int DELETE = 0x7F;

    /** A line without its end. One that was too long is cut to the limit. */
    public record Line(Bytes bytes, boolean tooLong) {
        /** As UTF-8, with a replacement character for whatever is not. */
        public String text() {
            return new String(bytes.toArray(), StandardCharsets.UTF_8);
        }
    }

    private final int limit;
    private final StringBuilder partial = new StringBuilder(0);
    private Bytes unread = Bytes.EMPTY;
    private int position;
    private boolean tooLong;
    private boolean afterCr;

    /** Lines have up to {@code limit} bytes. */
    public LineReader(int limit) {
        this.limit = limit;
    }

    /** Adds input. To keep memory bounded, pause the connection while lines are not being taken. */
    public void add(Bytes input) {
        unread = unread.slice(position).concat(input);
        position = 0;
    }

    /** The next whole line, if there is one. */
    public Optional<Line> next() {
        while (position < unread.length()) {
            int next = unread.at(position++);
            boolean restOfLineEnd = afterCr && next == '\n';
            afterCr = next == '\r';
            if (next == '\r' || (next == '\n' && !restOfLineEnd)) {
                Line line = new Line(Bytes.latin1(partial.toString()), tooLong);
                partial.setLength(0);
                tooLong = false;
                return Optional.of(line);
            } else if (next == BACKSPACE || next == DELETE) {
                partial.setLength(Math.max(0, partial.length() - 1));
            } else if (partial.length() == limit) {
                tooLong = true;
            } else if (next != 0 && !restOfLineEnd) {
                partial.append((char) next);
            }
        }
        unread = Bytes.EMPTY;
        position = 0;
        return Optional.empty();
    }

    /** Whether the last byte read was a CR, so that an LF which follows belongs to it. */
    public boolean isAfterCr() {
        return afterCr;
    }

    /** Takes all that has not been returned as a line, and starts afresh. */
    public Bytes takeRest() {
        Bytes rest = Bytes.latin1(partial.toString()).concat(unread.slice(position));
        partial.setLength(0);
        unread = Bytes.EMPTY;
        position = 0;
        tooLong = false;
        afterCr = false;
        return rest;
    }

    public State save() {
        return State.part()
                .put("partial", partial.toString())
                .put("unread", unread.slice(position))
                .put("tooLong", tooLong)
                .put("afterCr", afterCr);
    }

    public void restore(State saved) {
        partial.append(saved.getString("partial"));
        unread = saved.getBytes("unread");
        tooLong = saved.getBoolean("tooLong");
        afterCr = saved.getBoolean("afterCr");
    }
}

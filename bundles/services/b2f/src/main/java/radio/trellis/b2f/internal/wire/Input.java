package radio.trellis.b2f.internal.wire;

import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** What a peer has sent and nobody has yet read: lines, with binary transfers between them. */
public final class Input {
    public static final int MAX_LINE = 1024;

    private Bytes buffer = Bytes.EMPTY;
    private int position;

    public void add(Bytes more) {
        buffer = buffer.slice(position).concat(more);
        position = 0;
    }

    public int available() {
        return buffer.length() - position;
    }

    public int peek(int offset) {
        return buffer.at(position + offset);
    }

    public Bytes peekAll() {
        return buffer.slice(position);
    }

    public Bytes take(int count) {
        position += count;
        return buffer.slice(position - count, position);
    }

    /** The next whole line, a character a byte, with no white space around it. An LF after a CR is passed over. */
    public Optional<String> line() throws MalformedException {
        for (int i = 0; i < available(); i++) {
            if (peek(i) == '\r' || (peek(i) == '\n' && i > 0)) {
                return Optional.of(take(i + 1).toLatin1().trim());
            }
            if (i == MAX_LINE) {
                throw new MalformedException("a line is longer than " + MAX_LINE + " bytes");
            }
        }
        return Optional.empty();
    }
}

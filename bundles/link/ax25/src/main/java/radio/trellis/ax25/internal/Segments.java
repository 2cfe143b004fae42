package radio.trellis.ax25.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;

/** Cuts a long message into frames with PID 08, and joins them again. */
final class Segments {
    static final int MAX_COUNT = 128;
    static final int FIRST = 0x80;

    private final List<Bytes> parts = new ArrayList<>();
    private int length;
    private int remaining;

    /** The longest message that frames of this length carry. */
    static int capacity(int paclen) {
        return MAX_COUNT * (paclen - 1) - 1;
    }

    /** The shortest frames that carry a message of this length. */
    static int leastPaclen(int length) {
        return length / MAX_COUNT + 2;
    }

    /** Quirk: the specification's figure omits the message's own PID, which leads the data of the first segment. */
    static List<Bytes> cut(Message message, int paclen) {
        Bytes whole = Bytes.of(message.pid()).concat(message.bytes());
        int each = paclen - 1;
        int count = (whole.length() + each - 1) / each;
        return IntStream.range(0, count)
                .mapToObj(i -> Bytes.of((i == 0 ? FIRST : 0) | (count - 1 - i))
                        .concat(whole.slice(i * each, Math.min(whole.length(), (i + 1) * each))))
                .toList();
    }

    static boolean isFirst(Bytes segment) throws MalformedException {
        boolean first = !segment.isEmpty() && (segment.at(0) & FIRST) != 0;
        if (segment.length() < (first ? 2 : 1)) {
            throw new MalformedException("a segment is cut short");
        }
        return first;
    }

    /** Returns the message once its last segment has come. */
    Optional<Message> join(Bytes segment) throws MalformedException {
        boolean first = isFirst(segment);
        if (first != parts.isEmpty() || (!first && segment.at(0) != remaining - 1)) {
            throw new MalformedException("a segment is missing");
        }
        remaining = segment.at(0) & ~FIRST;
        length += segment.length() - 1;
        if (length - 1 > Message.MAX_LENGTH) {
            throw new MalformedException("a segmented message is longer than " + Message.MAX_LENGTH + " bytes");
        }
        parts.add(segment.slice(1));
        if (remaining > 0) {
            return Optional.empty();
        }
        Bytes whole = Bytes.join(parts);
        parts.clear();
        length = 0;
        return Optional.of(new Message(whole.at(0), whole.slice(1)));
    }

    int held() {
        return length;
    }

    State save() {
        return State.part().put("joined", Bytes.join(parts)).put("remaining", remaining);
    }

    void restore(State saved) {
        remaining = saved.getInt("remaining");
        length = saved.getBytes("joined").length();
        if (length > 0) {
            parts.add(saved.getBytes("joined"));
        }
    }
}

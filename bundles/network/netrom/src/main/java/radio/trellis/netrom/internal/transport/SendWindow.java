package radio.trellis.netrom.internal.transport;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;
import radio.trellis.netrom.internal.wire.Datagram;

/** The sending half of a circuit: cuts data into numbered fragments and keeps each until it is acknowledged. */
final class SendWindow {
    /** A compressed message longer than this would keep the reader waiting for its end. */
    private static final int COMPRESSED_BLOCK = 2048;

    private static final int ENOUGH_TO_WORK_ON = 2 * COMPRESSED_BLOCK;

    private final List<Fragment> unacknowledged = new ArrayList<>();
    private final Queue<Fragment> cut = new ArrayDeque<>();
    private Bytes stream = Bytes.EMPTY;
    private int oldest;

    /** Text joins the stream. Any other message keeps its end, which the more flag marks. */
    void add(Message message, int fragmentSize) {
        if (message.isStream()) {
            stream = stream.concat(message.bytes());
        } else {
            while (!stream.isEmpty()) {
                cutStream(fragmentSize, false);
            }
            cut(message.bytes(), 0, fragmentSize);
        }
    }

    boolean isFull() {
        return stream.length() + cut.size() * Datagram.MAX_BODY >= ENOUGH_TO_WORK_ON;
    }

    boolean hasUnsent() {
        return !cut.isEmpty() || !stream.isEmpty();
    }

    int inFlight() {
        return unacknowledged.size();
    }

    /** All that the far end has not acknowledged, in fragments. */
    int outstanding() {
        return inFlight() + cut.size() + (stream.length() + Datagram.MAX_BODY - 1) / Datagram.MAX_BODY;
    }

    /** Numbers the next unsent fragment, and returns its place in the window. */
    int takeNext(int fragmentSize, boolean compress) {
        if (cut.isEmpty()) {
            cutStream(fragmentSize, compress);
        }
        unacknowledged.add(cut.remove());
        return unacknowledged.size() - 1;
    }

    Fragment fragmentAt(int place) {
        return unacknowledged.get(place);
    }

    int numberAt(int place) {
        return (oldest + place) & 0xFF;
    }

    /** Returns how many fragments this acknowledges, or -1 for a number outside the window, which is stale. */
    int acknowledge(int nextExpected) {
        int count = (nextExpected - oldest) & 0xFF;
        if (count > unacknowledged.size()) {
            return -1;
        }
        unacknowledged.subList(0, count).clear();
        oldest = nextExpected;
        return count;
    }

    State save() {
        return State.part()
                .put("unacknowledged", unacknowledged, Fragment::save)
                .put("cut", cut, Fragment::save)
                .put("stream", stream)
                .put("oldest", oldest);
    }

    void restore(State state) {
        state.getList("unacknowledged").forEach(part -> unacknowledged.add(Fragment.restore(part)));
        state.getList("cut").forEach(part -> cut.add(Fragment.restore(part)));
        stream = state.getBytes("stream");
        oldest = state.getInt("oldest");
    }

    private void cutStream(int fragmentSize, boolean compress) {
        Bytes block = stream.slice(0, Math.min(stream.length(), COMPRESSED_BLOCK));
        Bytes packed = compress ? Zlib.deflate(block) : block;
        if (packed.length() < block.length()) {
            cut(packed, Datagram.COMPRESSED, fragmentSize);
        } else {
            block = block.slice(0, Math.min(block.length(), fragmentSize));
            cut.add(new Fragment(0, block));
        }
        stream = stream.slice(block.length());
    }

    private void cut(Bytes whole, int flags, int size) {
        for (int from = 0; from < whole.length(); from += size) {
            int to = Math.min(whole.length(), from + size);
            cut.add(new Fragment(flags | (to < whole.length() ? Datagram.MORE : 0), whole.slice(from, to)));
        }
    }
}

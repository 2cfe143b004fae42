package radio.trellis.netrom.internal.transport;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.service.State;
import radio.trellis.netrom.internal.wire.Datagram;

/** The receiving half of a circuit: puts fragments in order, and joins and inflates compressed ones. */
final class ReceiveWindow {
    /** LinBPQ's limit on one compressed message. */
    static final int MAX_INFLATED = 8192;

    enum Arrival {
        IN_ORDER,
        /** Kept, with something missing before it. */
        EARLY,
        DUPLICATE
    }

    private final Map<Integer, Fragment> early = new TreeMap<>();
    private Bytes packed = Bytes.EMPTY;
    private int expected;

    int nextExpected() {
        return expected;
    }

    boolean hasGap() {
        return !early.isEmpty();
    }

    Arrival accept(int number, Fragment fragment, int window, Consumer<Bytes> deliver) throws MalformedException {
        // Quirk: LinBPQ sends one packet more than the window.
        if (((number - expected) & 0xFF) > window) {
            return Arrival.DUPLICATE;
        }
        early.put(number, fragment);
        if (number != expected) {
            return Arrival.EARLY;
        }
        for (Fragment next = early.remove(expected); next != null; next = early.remove(expected)) {
            expected = (expected + 1) & 0xFF;
            Bytes ready = unpack(next);
            if (!ready.isEmpty()) {
                deliver.accept(ready);
            }
        }
        return Arrival.IN_ORDER;
    }

    State save() {
        return State.part()
                .put("early", early.entrySet(), entry -> entry.getValue().save().put("number", (long) entry.getKey()))
                .put("packed", packed)
                .put("expected", expected);
    }

    void restore(State state) {
        state.getList("early").forEach(part -> early.put(part.getInt("number"), Fragment.restore(part)));
        packed = state.getBytes("packed");
        expected = state.getInt("expected");
    }

    /** A plain fragment is passed on at once, whether or not more of its message follows. */
    private Bytes unpack(Fragment fragment) throws MalformedException {
        if (!fragment.has(Datagram.COMPRESSED)) {
            return fragment.bytes();
        }
        packed = packed.concat(fragment.bytes());
        if (packed.length() > MAX_INFLATED + Datagram.MAX_BODY) {
            throw new MalformedException("a compressed message is longer than " + MAX_INFLATED + " bytes");
        }
        if (fragment.has(Datagram.MORE)) {
            return Bytes.EMPTY;
        }
        Bytes whole = packed;
        packed = Bytes.EMPTY;
        return Zlib.inflate(whole, MAX_INFLATED);
    }
}

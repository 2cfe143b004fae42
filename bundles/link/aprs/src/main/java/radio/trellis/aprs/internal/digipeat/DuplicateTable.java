package radio.trellis.aprs.internal.digipeat;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import radio.trellis.api.service.State;

/**
 * The fingerprints of what was sent lately. They are kept in slices of time that expire whole, so an entry needs no
 * time of its own and lasts at most a thirtieth longer than the window. When full, it forgets the oldest slice early.
 */
final class DuplicateTable {
    static final int CAPACITY = 750_000;

    private static final int SLICES_IN_WINDOW = 30;

    /** The most that a set holds in 256 KiB. */
    private static final int SLICE_CAPACITY = 24_576;

    private static final class Slice {
        final FingerprintSet fingerprints;
        final long firstAt;
        long lastAt;

        Slice(FingerprintSet fingerprints, long firstAt, long lastAt) {
            this.fingerprints = fingerprints;
            this.firstAt = firstAt;
            this.lastAt = lastAt;
        }
    }

    private final Deque<Slice> slices = new ArrayDeque<>();
    private final long window;
    private int size;

    DuplicateTable(Duration window) {
        this.window = window.toNanos();
    }

    boolean contains(long fingerprint, long now) {
        expire(now);
        for (Slice slice : slices) {
            if (slice.fingerprints.contains(fingerprint)) {
                return true;
            }
        }
        return false;
    }

    void add(long fingerprint, long now) {
        expire(now);
        Slice slice = slices.peekLast();
        if (slice == null
                || now - slice.firstAt >= window / SLICES_IN_WINDOW
                || slice.fingerprints.size() == SLICE_CAPACITY) {
            slice = new Slice(new FingerprintSet(), now, now);
            slices.add(slice);
        }
        slice.lastAt = now;
        if (slice.fingerprints.add(fingerprint)) {
            size++;
        }
    }

    int size(long now) {
        expire(now);
        return size;
    }

    State save() {
        return State.part()
                .put(
                        "slices",
                        slices,
                        slice -> State.part()
                                .put("first", slice.firstAt)
                                .put("last", slice.lastAt)
                                .put("fingerprints", slice.fingerprints.toBytes()));
    }

    void restore(State saved) {
        for (State slice : saved.getList("slices")) {
            FingerprintSet fingerprints = FingerprintSet.fromBytes(slice.getBytes("fingerprints"));
            slices.add(new Slice(fingerprints, slice.getLong("first"), slice.getLong("last")));
            size += fingerprints.size();
        }
    }

    /** Lets go of the memory at once, since a stopped service may stay reachable while its successor starts. */
    void clear() {
        slices.clear();
        size = 0;
    }

    private void expire(long now) {
        while (!slices.isEmpty() && (size > CAPACITY || now - slices.getFirst().lastAt >= window)) {
            size -= slices.removeFirst().fingerprints.size();
        }
    }
}

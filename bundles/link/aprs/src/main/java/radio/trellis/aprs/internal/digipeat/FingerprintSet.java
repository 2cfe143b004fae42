package radio.trellis.aprs.internal.digipeat;

import java.nio.ByteBuffer;
import radio.trellis.api.common.Bytes;

/** A set of 64-bit fingerprints in one array, with no object for each. Zero marks a free slot and is never added. */
final class FingerprintSet {
    private static final int FIRST_CAPACITY = 8;

    private long[] slots = new long[FIRST_CAPACITY];
    private int size;

    static FingerprintSet fromBytes(Bytes saved) {
        FingerprintSet set = new FingerprintSet();
        // Sized at once: values arrive in slot order, which would pile up in a table that is still small.
        while (isCrowded(saved.length() / Long.BYTES, set.slots.length)) {
            set.grow();
        }
        for (ByteBuffer values = saved.toBuffer(); values.hasRemaining(); ) {
            set.add(values.getLong());
        }
        return set;
    }

    int size() {
        return size;
    }

    boolean contains(long fingerprint) {
        return slots[slotOf(fingerprint)] != 0;
    }

    /** False if it was there already. */
    boolean add(long fingerprint) {
        int slot = slotOf(fingerprint);
        if (slots[slot] != 0) {
            return false;
        }
        slots[slot] = fingerprint;
        size++;
        if (isCrowded(size, slots.length)) {
            grow();
        }
        return true;
    }

    Bytes toBytes() {
        ByteBuffer values = ByteBuffer.allocate(size * Long.BYTES);
        for (long value : slots) {
            if (value != 0) {
                values.putLong(value);
            }
        }
        return Bytes.drain(values.flip());
    }

    private static boolean isCrowded(int size, int capacity) {
        return size > capacity / 4 * 3;
    }

    private int slotOf(long fingerprint) {
        int mask = slots.length - 1;
        int slot = (int) fingerprint & mask;
        while (slots[slot] != 0 && slots[slot] != fingerprint) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private void grow() {
        long[] old = slots;
        slots = new long[old.length * 2];
        for (long value : old) {
            if (value != 0) {
                slots[slotOf(value)] = value;
            }
        }
    }
}

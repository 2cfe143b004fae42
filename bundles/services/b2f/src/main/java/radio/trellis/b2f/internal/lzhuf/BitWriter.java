package radio.trellis.b2f.internal.lzhuf;

import java.util.Arrays;

/** Collects bits, the most significant first. */
final class BitWriter {
    private byte[] bytes = new byte[256];
    private int length;
    private long pending;
    private int pendingBits;

    void write(int value, int bits) {
        pending = pending << bits | value;
        for (pendingBits += bits; pendingBits >= Byte.SIZE; pendingBits -= Byte.SIZE) {
            if (length == bytes.length) {
                bytes = Arrays.copyOf(bytes, 2 * length);
            }
            bytes[length++] = (byte) (pending >>> (pendingBits - Byte.SIZE));
        }
    }

    /** Pads the last byte with zeros. */
    byte[] finish() {
        write(0, -pendingBits & 7);
        return Arrays.copyOf(bytes, length);
    }
}

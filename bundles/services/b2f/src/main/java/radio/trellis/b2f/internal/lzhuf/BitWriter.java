package radio.trellis.b2f.internal.lzhuf;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;

/** Collects bits, the most significant first. */
final class BitWriter {
    private final List<Bytes> full = new ArrayList<>();
    private final byte[] bytes = new byte[4096];
    private int length;
    private long pending;
    private int pendingBits;

    void write(int value, int bits) {
        pending = pending << bits | value;
        for (pendingBits += bits; pendingBits >= Byte.SIZE; pendingBits -= Byte.SIZE) {
            if (length == bytes.length) {
                full.add(Bytes.copyOf(bytes));
                length = 0;
            }
            bytes[length++] = (byte) (pending >>> (pendingBits - Byte.SIZE));
        }
    }

    /** Pads the last byte with zeros, and gives all the bytes to {@code amend} before they are fixed. */
    Bytes finish(Consumer<ByteBuffer> amend) {
        write(0, -pendingBits & 7);
        return Bytes.fill(full.size() * bytes.length + length, whole -> {
            full.forEach(piece -> piece.putInto(whole));
            amend.accept(whole.put(bytes, 0, length));
        });
    }
}

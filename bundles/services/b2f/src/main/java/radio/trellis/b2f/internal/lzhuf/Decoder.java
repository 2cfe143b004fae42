package radio.trellis.b2f.internal.lzhuf;

import java.util.Arrays;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** Expands input that comes in pieces. What it has passed on is proved only once {@link #finish()} returns. */
public final class Decoder {
    /** More than the longest symbol and distance together. */
    private static final int ENOUGH_BITS = 48;

    private static final int MASK = Lzhuf.HISTORY - 1;

    private final int limit;
    private final boolean hasCrc;
    private final Consumer<Bytes> out;
    private final SymbolTree tree = new SymbolTree();
    private final byte[] history = new byte[Lzhuf.HISTORY];
    private int prefixRead;
    private int statedCrc;
    private int crc;
    private long length;
    private int produced;

    /** Unread bits, from the top down. */
    private long bits;

    private int bitCount;

    /** Refuses data that would expand to more than {@code limit} bytes, before any of it is expanded. */
    public Decoder(boolean hasCrc, int limit, Consumer<Bytes> out) {
        this.hasCrc = hasCrc;
        this.limit = limit;
        this.out = out;
        prefixRead = hasCrc ? 0 : Lzhuf.CRC_LENGTH;
        Arrays.fill(history, (byte) ' ');
    }

    public void write(Bytes compressed) throws MalformedException {
        for (int i = 0; i < compressed.length(); i++) {
            int next = compressed.at(i);
            if (prefixRead < Lzhuf.CRC_LENGTH) {
                statedCrc |= next << (Byte.SIZE * prefixRead++);
                continue;
            }
            crc = Crc16.update(crc, next);
            if (prefixRead < Lzhuf.PREFIX) {
                readLength(next);
            } else if (produced < length) {
                bitCount += Byte.SIZE;
                bits |= (long) next << (Long.SIZE - bitCount);
                decodeWhile(ENOUGH_BITS);
            }
        }
    }

    public void finish() throws MalformedException {
        if (hasCrc && crc != statedCrc) {
            throw new MalformedException("the CRC of the compressed message is wrong");
        }
        decodeWhile(1);
        if (prefixRead < Lzhuf.PREFIX || produced < length || bitCount < 0) {
            throw new MalformedException("the compressed message is cut short");
        }
        out.accept(Bytes.copyOf(history, 0, produced & MASK));
    }

    private void readLength(int next) throws MalformedException {
        length |= (long) next << (Byte.SIZE * (prefixRead++ - Lzhuf.CRC_LENGTH));
        if (length > limit) {
            throw new MalformedException("the message expands to more than the limit of " + limit + " bytes");
        }
    }

    private void decodeWhile(int bitsAtHand) {
        while (bitCount >= bitsAtHand && produced < length) {
            int slot = SymbolTree.ROOT;
            while (!tree.isLeaf(slot)) {
                slot = tree.child(slot, take(1));
            }
            int symbol = tree.symbol(slot);
            tree.count(symbol);
            if (symbol < SymbolTree.LITERALS) {
                emit((byte) symbol);
            } else {
                copy(symbol - SymbolTree.LITERALS + Lzhuf.MIN_MATCH);
            }
        }
    }

    private void copy(int count) {
        int high = DistanceCode.highPart((int) (bits >>> (Long.SIZE - Byte.SIZE)));
        take(DistanceCode.length(high));
        int distance = (high << DistanceCode.LOW_BITS | take(DistanceCode.LOW_BITS)) + 1;
        for (int i = 0; i < count && produced < length; i++) {
            emit(history[(produced - distance) & MASK]);
        }
    }

    private int take(int count) {
        int value = (int) (bits >>> (Long.SIZE - count));
        bits <<= count;
        bitCount -= count;
        return value;
    }

    private void emit(byte value) {
        history[produced++ & MASK] = value;
        if ((produced & MASK) == 0) {
            out.accept(Bytes.copyOf(history));
        }
    }
}

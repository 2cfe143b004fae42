package radio.trellis.b2f.internal.lzhuf;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import radio.trellis.api.common.Bytes;

/** Compresses input that comes in pieces. The output comes whole, since it begins with the CRC of the rest. */
public final class Encoder {
    /** As far back as the original program looks, so that every decoder copes. */
    private static final int MAX_DISTANCE = Lzhuf.HISTORY - Lzhuf.MAX_MATCH;

    private static final int RING = 2 * Lzhuf.HISTORY;
    private static final int HASH_BITS = 12;

    /** Positions start here, so that 0 in a chain is out of reach. */
    private static final int START = RING;

    private final boolean lazy;
    private final SymbolTree tree = new SymbolTree();
    private final BitWriter out = new BitWriter();

    /** Held twice over, so that a match is compared without wrapping. */
    private final byte[] ring = new byte[2 * RING];

    private final int[] newestWithHash = new int[1 << HASH_BITS];
    private final int[] previous = new int[RING];
    private int indexed = START - Lzhuf.MAX_MATCH;
    private int position = START;
    private int end = START;

    /** Of the match that was found last. */
    private int distance;

    /** A lazy encoder passes over a match when a longer one starts at the next byte. */
    public Encoder(boolean lazy) {
        this.lazy = lazy;
        Arrays.fill(ring, (byte) ' ');
        out.write(0, Lzhuf.PREFIX * Byte.SIZE);
    }

    public void write(Bytes plain) {
        for (int i = 0; i < plain.length(); i++) {
            ring[end % RING] = (byte) plain.at(i);
            ring[end++ % RING + RING] = (byte) plain.at(i);
            if (end - position > Lzhuf.MAX_MATCH) {
                encodeNext();
            }
        }
    }

    public Bytes finish() {
        while (position < end) {
            encodeNext();
        }
        return out.finish(this::writePrefix);
    }

    private void writePrefix(ByteBuffer whole) {
        whole.order(ByteOrder.LITTLE_ENDIAN).putInt(Lzhuf.CRC_LENGTH, end - START);
        int crc = 0;
        for (int i = Lzhuf.CRC_LENGTH; i < whole.limit(); i++) {
            crc = Crc16.update(crc, whole.get(i));
        }
        whole.putShort(0, (short) crc);
    }

    private void encodeNext() {
        int length = longestMatch(position);
        int nearest = distance;
        if (length < Lzhuf.MIN_MATCH || (lazy && length < Lzhuf.MAX_MATCH && longestMatch(position + 1) > length + 1)) {
            tree.write(ring[position++ % RING] & 0xFF, out);
        } else {
            tree.write(SymbolTree.LITERALS + length - Lzhuf.MIN_MATCH, out);
            DistanceCode.write(nearest, out);
            position += length;
        }
    }

    private int longestMatch(int at) {
        int most = Math.min(Lzhuf.MAX_MATCH, end - at);
        if (most < Lzhuf.MIN_MATCH) {
            return 0;
        }
        for (; indexed < at; indexed++) {
            int hash = hash(indexed);
            previous[indexed % RING] = newestWithHash[hash];
            newestWithHash[hash] = indexed;
        }
        int here = at % RING;
        int best = 0;
        for (int from = newestWithHash[hash(at)];
                at - from <= MAX_DISTANCE && best < most;
                from = previous[from % RING]) {
            int there = from % RING;
            if (ring[there + best] == ring[here + best]) {
                int length = 0;
                while (length < most && ring[there + length] == ring[here + length]) {
                    length++;
                }
                if (length > best) {
                    best = length;
                    distance = at - from;
                }
            }
        }
        return best;
    }

    private int hash(int at) {
        int i = at % RING;
        int three = (ring[i] & 0xFF) << 16 | (ring[i + 1] & 0xFF) << 8 | (ring[i + 2] & 0xFF);
        return (three * 0x9E3779B1) >>> (Integer.SIZE - HASH_BITS);
    }
}

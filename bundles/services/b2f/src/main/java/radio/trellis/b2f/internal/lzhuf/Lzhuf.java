package radio.trellis.b2f.internal.lzhuf;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** The compression of FBB and Winlink: a CRC, the plain length, then LZSS with a history of 2 KiB in Huffman codes. */
public final class Lzhuf {
    public static final int CRC_LENGTH = 2;

    /** The CRC and the length. */
    public static final int PREFIX = 6;

    static final int HISTORY = 2048;
    static final int MIN_MATCH = 3;
    static final int MAX_MATCH = 60;

    /** Beyond this no message goes by radio, and memory counts for more than a few bytes. */
    private static final int TRIED_TWICE = 256 * 1024;

    private Lzhuf() {}

    /** Airtime costs more than processor time, so this tries both ways of choosing matches. */
    public static Bytes compress(Bytes plain) {
        Bytes lazy = compress(plain, true);
        if (plain.length() > TRIED_TWICE) {
            return lazy;
        }
        Bytes greedy = compress(plain, false);
        return lazy.length() < greedy.length() ? lazy : greedy;
    }

    public static Bytes expand(Bytes compressed, boolean hasCrc, int limit) throws MalformedException {
        return expand(new ArrayDeque<>(List.of(compressed)), hasCrc, limit);
    }

    /** Takes each piece out of the queue as it goes, so that a large message is not held three times over. */
    public static Bytes expand(Queue<Bytes> pieces, boolean hasCrc, int limit) throws MalformedException {
        List<Bytes> parts = new ArrayList<>();
        Decoder decoder = new Decoder(hasCrc, limit, parts::add);
        while (!pieces.isEmpty()) {
            decoder.write(pieces.remove());
        }
        decoder.finish();
        return Bytes.join(parts);
    }

    private static Bytes compress(Bytes plain, boolean lazy) {
        Encoder encoder = new Encoder(lazy);
        encoder.write(plain);
        return encoder.finish();
    }
}

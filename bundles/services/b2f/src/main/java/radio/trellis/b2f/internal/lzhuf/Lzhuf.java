package radio.trellis.b2f.internal.lzhuf;

import java.util.ArrayList;
import java.util.List;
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

    private Lzhuf() {}

    /** Airtime costs more than processor time, so this tries both ways of choosing matches. */
    public static Bytes compress(Bytes plain) {
        Bytes greedy = compress(plain, false);
        Bytes lazy = compress(plain, true);
        return lazy.length() < greedy.length() ? lazy : greedy;
    }

    public static Bytes expand(Bytes compressed, boolean hasCrc, int limit) throws MalformedException {
        List<Bytes> parts = new ArrayList<>();
        Decoder decoder = new Decoder(hasCrc, limit, parts::add);
        decoder.write(compressed);
        decoder.finish();
        return Bytes.join(parts);
    }

    private static Bytes compress(Bytes plain, boolean lazy) {
        Encoder encoder = new Encoder(lazy);
        encoder.write(plain);
        return encoder.finish();
    }
}

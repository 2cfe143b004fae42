package radio.trellis.api.common;

import java.io.ByteArrayOutputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/** Whole zlib streams, with a bound on what a peer's may inflate to. */
public final class Zlib {
    private static final int CHUNK = 1024;

    private Zlib() {}

    public static Bytes deflate(Bytes plain) {
        Deflater deflater = new Deflater(Deflater.BEST_COMPRESSION);
        try {
            deflater.setInput(plain.toArray());
            deflater.finish();
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            byte[] chunk = new byte[CHUNK];
            while (!deflater.finished()) {
                packed.write(chunk, 0, deflater.deflate(chunk));
            }
            return Bytes.copyOf(packed.toByteArray());
        } finally {
            deflater.end();
        }
    }

    /** Inflates one stream to at most {@code limit} bytes. Bytes after its end are ignored: LinBPQ leaves some. */
    public static Bytes inflate(Bytes packed, int limit) throws MalformedException {
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(packed.toArray());
            ByteArrayOutputStream plain = new ByteArrayOutputStream();
            byte[] chunk = new byte[CHUNK];
            while (!inflater.finished()) {
                int count = inflater.inflate(chunk);
                if (count == 0 && !inflater.finished()) {
                    throw new MalformedException("compressed data is cut short");
                }
                if (plain.size() + count > limit) {
                    throw new MalformedException("compressed data inflates to more than " + limit + " bytes");
                }
                plain.write(chunk, 0, count);
            }
            return Bytes.copyOf(plain.toByteArray());
        } catch (DataFormatException e) {
            throw new MalformedException("compressed data is damaged");
        } finally {
            inflater.end();
        }
    }
}

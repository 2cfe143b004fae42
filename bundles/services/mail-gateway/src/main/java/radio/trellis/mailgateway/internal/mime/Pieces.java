package radio.trellis.mailgateway.internal.mime;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;

/** Collects bytes of unknown length. One array that grows would take up to three times their room. */
public final class Pieces extends OutputStream {
    private static final int PIECE = 16 * 1024;

    private final List<Bytes> full = new ArrayList<>();
    private final ByteBuffer newest = ByteBuffer.allocate(PIECE);

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] from, int offset, int length) {
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, newest.remaining());
            newest.put(from, offset + done, count);
            done += count;
            if (!newest.hasRemaining()) {
                full.add(Bytes.drain(newest.flip()));
                newest.clear();
            }
        }
    }

    public int size() {
        return full.size() * PIECE + newest.position();
    }

    /** All of them. It is then empty. */
    public Bytes take() {
        full.add(Bytes.drain(newest.flip()));
        Bytes whole = Bytes.join(full);
        clear();
        return whole;
    }

    public void clear() {
        full.clear();
        newest.clear();
    }
}

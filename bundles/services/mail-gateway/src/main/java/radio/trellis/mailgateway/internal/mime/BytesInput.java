package radio.trellis.mailgateway.internal.mime;

import jakarta.mail.internet.SharedInputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import radio.trellis.api.common.Bytes;

/** Bytes as a stream whose parts Angus Mail can share, so that it copies none of them. */
final class BytesInput extends InputStream implements SharedInputStream {
    private final ByteBuffer buffer;
    private int mark;

    BytesInput(Bytes bytes) {
        this(bytes.toBuffer());
    }

    private BytesInput(ByteBuffer buffer) {
        this.buffer = buffer;
    }

    @Override
    public int read() {
        return buffer.hasRemaining() ? buffer.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        int count = Math.min(length, buffer.remaining());
        buffer.get(into, offset, count);
        return count == 0 && length > 0 ? -1 : count;
    }

    @Override
    public int available() {
        return buffer.remaining();
    }

    @Override
    public boolean markSupported() {
        return true;
    }

    @Override
    public synchronized void mark(int limit) {
        mark = buffer.position();
    }

    @Override
    public synchronized void reset() {
        buffer.position(mark);
    }

    @Override
    public long getPosition() {
        return buffer.position();
    }

    /** An end of -1 is this stream's own. Quirk: for an empty part, Angus Mail may give one before the start. */
    @Override
    public InputStream newStream(long start, long end) {
        int length = (int) ((end == -1 ? buffer.limit() : end) - start);
        return new BytesInput(buffer.slice((int) start, Math.max(0, length)));
    }
}

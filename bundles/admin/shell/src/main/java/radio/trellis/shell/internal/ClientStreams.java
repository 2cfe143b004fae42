package radio.trellis.shell.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import radio.trellis.shell.wire.Wire;

/** A client's standard streams, as its command sees them. */
final class ClientStreams {
    private final Wire wire;
    private ByteBuffer unread = ByteBuffer.allocate(0);
    private boolean requested;
    private boolean ended;
    private volatile @Nullable Secrets secrets;

    ClientStreams(Wire wire) {
        this.wire = wire;
    }

    /** Takes the client's answer to a request for input. */
    synchronized void supply(byte[] line) throws IOException {
        if (!requested) {
            throw new IOException("the client sent input that was not asked for");
        }
        requested = false;
        unread = ByteBuffer.wrap(line);
        ended = line.length == 0;
        notifyAll();
    }

    /** Masks them in all further output. */
    void hide(Secrets hidden) {
        secrets = hidden;
    }

    /** Closing the stream ends any read that waits on it, and leaves the input to the next stream. */
    InputStream newInput() {
        return new Input();
    }

    OutputStream newOutput(char kind) {
        return new OutputStream() {
            @Override
            public void write(int octet) throws IOException {
                write(new byte[] {(byte) octet}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                if (kind == Wire.ERROR && isGogosOwnReport(bytes, offset, length)) {
                    return;
                }
                Secrets hidden = secrets;
                byte[] part = Arrays.copyOfRange(bytes, offset, offset + length);
                byte[] shown = hidden == null ? part : hidden.mask(part);
                for (int done = 0; done < shown.length; done += Wire.MAX_LENGTH) {
                    wire.send(kind, ByteBuffer.wrap(shown, done, Math.min(Wire.MAX_LENGTH, shown.length - done)));
                }
            }
        };
    }

    /** Gogo prints the class of what is thrown inside a pipeline. {@link Failure} says it better, afterwards. */
    private static boolean isGogosOwnReport(byte[] bytes, int offset, int length) {
        return new String(bytes, offset, length, StandardCharsets.ISO_8859_1).startsWith("gogo: ");
    }

    private final class Input extends InputStream {
        private boolean closed;

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            synchronized (ClientStreams.this) {
                while (!closed && !ended && !unread.hasRemaining()) {
                    awaitLine();
                }
                if (closed || ended) {
                    return -1;
                }
                int count = Math.min(length, unread.remaining());
                unread.get(into, offset, count);
                return count;
            }
        }

        @Override
        public void close() {
            synchronized (ClientStreams.this) {
                closed = true;
                ClientStreams.this.notifyAll();
            }
        }

        @SuppressWarnings("WaitNotInLoop") // The loop is in read.
        private void awaitLine() throws IOException {
            if (!requested) {
                requested = true;
                wire.send(Wire.READ, "");
            }
            try {
                ClientStreams.this.wait();
            } catch (InterruptedException e) {
                throw new InterruptedIOException("interrupted");
            }
        }
    }
}

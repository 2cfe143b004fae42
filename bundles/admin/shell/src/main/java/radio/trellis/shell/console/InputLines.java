package radio.trellis.shell.console;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.InterruptedIOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;
import radio.trellis.shell.wire.Wire;

/**
 * The lines of a stream, for whoever asks next: the script or its running command. They are read on a thread of their
 * own, since a read of standard input cannot be interrupted.
 */
final class InputLines implements Runnable {
    private static final byte[] END = new byte[0];
    private static final int UTF_16_MARK = 0xFEFF;
    private static final int UTF_16_MARK_SWAPPED = 0xFFFE;

    private final InputStream in;
    private final BlockingQueue<byte[]> lines = new LinkedBlockingQueue<>(1);
    private volatile @Nullable IOException failure;
    private volatile @Nullable Thread thread;
    private boolean ended;

    InputLines(InputStream in) {
        this.in = new BufferedInputStream(in);
    }

    /** A line with a line feed at its end; no bytes at the end of input. */
    synchronized byte[] next() throws IOException, InterruptedException {
        if (thread == null) {
            Thread reader = new Thread(this, "trellis-standard-input");
            reader.setDaemon(true);
            thread = reader;
            reader.start();
        }
        byte[] line = ended ? END : lines.take();
        ended = line.length == 0;
        if (ended && failure != null) {
            throw failure;
        }
        return line;
    }

    /** Ends the thread, which may be holding a line that nobody will ask for. */
    void close() {
        Thread reader = thread;
        if (reader != null) {
            reader.interrupt();
        }
    }

    @Override
    public void run() {
        try {
            try {
                readAll();
            } catch (InterruptedIOException closed) {
                return;
            } catch (IOException e) {
                failure = e;
            }
            lines.put(END);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Only UTF-16 is decoded here, since its lines cannot be found otherwise. The node reads the other encodings. */
    private void readAll() throws IOException, InterruptedException {
        Charset source = wideCharset().orElse(StandardCharsets.ISO_8859_1);
        Charset sent = source.equals(StandardCharsets.ISO_8859_1) ? source : StandardCharsets.UTF_8;
        Reader reader = new InputStreamReader(in, source);
        StringBuilder line = new StringBuilder();
        int previous = 0;
        for (int c = reader.read(); c >= 0; previous = c, c = reader.read()) {
            if (c == '\r' || (c == '\n' && previous != '\r')) {
                lines.put(line.append('\n').toString().getBytes(sent));
                line.setLength(0);
            } else if (c != '\n' && line.append((char) c).length() >= Wire.MAX_LENGTH) {
                throw new IOException(Wire.TOO_LONG);
            }
        }
        if (line.length() > 0) {
            lines.put(line.append('\n').toString().getBytes(sent));
        }
    }

    private Optional<Charset> wideCharset() throws IOException {
        in.mark(2);
        int first = in.read();
        // An empty first line must not wait for a second byte.
        int second = first < 0 || (first == '\n' && in.available() == 0) ? -1 : in.read();
        in.reset();
        int mark = first << Byte.SIZE | second;
        if (mark == UTF_16_MARK || (first == 0 && second > 0)) {
            return Optional.of(StandardCharsets.UTF_16BE);
        }
        return mark == UTF_16_MARK_SWAPPED || (first > 0 && second == 0)
                ? Optional.of(StandardCharsets.UTF_16LE)
                : Optional.empty();
    }
}

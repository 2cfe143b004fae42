package radio.trellis.shell.wire;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.charset.StandardCharsets;

/**
 * One connection to the shell, which carries one command. Each part is a letter, a 16-bit length and that many bytes.
 *
 * <pre>
 * node:   HELLO                             OUTPUT, ERROR, READ ...   STATUS
 * client:        DIRECTORY SESSION TERMINAL EXECUTE          INPUT ...
 * </pre>
 *
 * <p>All that comes before EXECUTE is optional. A client interrupts its command by hanging up.
 */
public final class Wire implements Closeable {
    /** From the node, first: {@link #VERSION}, a space and the node's callsign. */
    public static final char HELLO = 'H';

    /** Where relative file names start. */
    public static final char DIRECTORY = 'D';

    /** A name of the client's choice. Commands sent under the same one share their variables. */
    public static final char SESSION = 'S';

    /** Says that a person is typing the input. */
    public static final char TERMINAL = 'T';

    /** A command line. */
    public static final char EXECUTE = 'X';

    /** In place of EXECUTE: a line up to the cursor. The output is its last word's completions, one a line. */
    public static final char COMPLETE = 'C';

    public static final char OUTPUT = 'O';
    public static final char ERROR = 'E';

    /** The command wants input, so the client owes one INPUT. Nothing is read ahead, which scripts rely on. */
    public static final char READ = 'R';

    /** A line of input with its line end. Empty at the end of input. */
    public static final char INPUT = 'I';

    /** From the node, last: the exit status in decimal. */
    public static final char STATUS = 'Z';

    public static final String VERSION = "1";
    public static final int MAX_LENGTH = 0xFFFF;
    public static final String TOO_LONG = "a line has at most " + MAX_LENGTH + " bytes";

    private static final int HEADER = 3;

    /** A letter and its bytes. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never shared.
    public record Part(char kind, byte[] bytes) {
        public String text() {
            return new String(bytes, StandardCharsets.UTF_8);
        }
    }

    private final ByteChannel channel;

    public Wire(ByteChannel channel) {
        this.channel = channel;
    }

    public void send(char kind, String text) throws IOException {
        send(kind, ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8)));
    }

    public synchronized void send(char kind, ByteBuffer bytes) throws IOException {
        if (bytes.remaining() > MAX_LENGTH) {
            throw new IOException(TOO_LONG);
        }
        ByteBuffer part = ByteBuffer.allocate(HEADER + bytes.remaining());
        part.put((byte) kind).putShort((short) bytes.remaining()).put(bytes).flip();
        while (part.hasRemaining()) {
            channel.write(part);
        }
    }

    /**
     * Waits for the next part.
     *
     * @throws EOFException if the other end has hung up
     */
    public Part receive() throws IOException {
        ByteBuffer header = read(HEADER);
        return new Part((char) header.get(0), read(header.getChar(1)).array());
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private ByteBuffer read(int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length);
        while (bytes.hasRemaining()) {
            if (channel.read(bytes) < 0) {
                throw new EOFException("the other end has hung up");
            }
        }
        return bytes;
    }
}

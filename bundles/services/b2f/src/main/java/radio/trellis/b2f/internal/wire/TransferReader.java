package radio.trellis.b2f.internal.wire;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.State;
import radio.trellis.b2f.internal.lzhuf.Lzhuf;

/** Reads one {@link Transfer}, however it is cut up. */
public final class TransferReader {
    private static final int PIECE = 16 * 1024;

    private final Mode mode;
    private final int limit;
    /** In pieces, since one array that grows takes up to three times the room. */
    private final Queue<Bytes> pieces = new ArrayDeque<>();

    private final ByteArrayOutputStream newest = new ByteArrayOutputStream();
    private int length;

    /** The start that an earlier call brought, until the first block has been joined to it. */
    private Bytes earlier;

    private @Nullable String title;
    private int sum;

    /** {@code limit} is on the plain message. {@code earlier} is what the peer was asked to skip. */
    public TransferReader(Mode mode, int limit, Bytes earlier) {
        this.mode = mode;
        this.limit = limit;
        this.earlier = earlier;
    }

    public static TransferReader restore(Mode mode, int limit, State saved) {
        TransferReader reader = new TransferReader(mode, limit, saved.getBytes("earlier"));
        reader.pieces.add(saved.getBytes("data"));
        reader.length = saved.getBytes("data").length();
        reader.title = saved.has("title") ? saved.getString("title") : null;
        reader.sum = saved.getInt("sum");
        return reader;
    }

    public State save() {
        State state = State.part().put("earlier", earlier).put("data", data()).put("sum", sum);
        return title == null ? state : state.put("title", title);
    }

    /** Takes what belongs to the transfer, and returns whether that is complete. */
    public boolean read(Input input) throws MalformedException {
        return mode == Mode.PLAIN ? readText(input) : readBlocks(input);
    }

    public boolean hasBegun() {
        return title != null;
    }

    /** A character a byte. */
    public String title() {
        return Objects.requireNonNull(title);
    }

    public int length() {
        return title == null ? earlier.length() : length;
    }

    /** As it came, so far. */
    public Bytes data() {
        return Bytes.join(pieces());
    }

    public Bytes plain() throws MalformedException {
        return mode == Mode.PLAIN ? data() : Lzhuf.expand(new ArrayDeque<>(pieces()), mode.hasCrc(), limit);
    }

    /** The same, and lets go of what came, to make room for reading the message. */
    public Bytes takePlain() throws MalformedException {
        Bytes plain = mode == Mode.PLAIN ? data() : Lzhuf.expand(pieces(), mode.hasCrc(), limit);
        pieces.clear();
        return plain;
    }

    private Queue<Bytes> pieces() {
        if (newest.size() > 0) {
            endPiece();
        }
        return pieces;
    }

    private void endPiece() {
        pieces.add(Bytes.copyOf(newest.toByteArray()));
        newest.reset();
    }

    private boolean readText(Input input) throws MalformedException {
        if (title == null) {
            title = input.line().orElse(null);
            if (title == null) {
                return false;
            }
        }
        if (length == 0 && input.available() > 0 && input.peek(0) == '\n') {
            input.take(1);
        }
        Bytes text = input.peekAll();
        int end = text.indexOf(Transfer.END_OF_TEXT, 0);
        // The line end after the Ctrl-Z is taken too, or it would pass for the next title.
        boolean complete = end >= 0 && end + 1 < text.length();
        add(input.take(end < 0 ? text.length() : end));
        if (complete) {
            input.take(text.at(end + 1) == '\r' || text.at(end + 1) == '\n' ? 2 : 1);
        }
        return complete;
    }

    private boolean readBlocks(Input input) throws MalformedException {
        while (input.available() >= 2) {
            int kind = input.peek(0);
            int count = kind == Transfer.STX && input.peek(1) == 0 ? 256 : input.peek(1);
            if (title == null ? kind != Transfer.SOH : kind != Transfer.STX && kind != Transfer.EOT) {
                throw new MalformedException("the blocks of a message are out of step");
            }
            if (kind == Transfer.EOT) {
                input.take(2);
                if (((sum + count) & 0xFF) != 0) {
                    throw new MalformedException("the checksum of a message is wrong");
                }
                return true;
            }
            if (input.available() < 2 + count) {
                break;
            }
            Bytes content = input.take(2 + count).slice(2);
            if (kind == Transfer.SOH) {
                readHeader(content);
            } else {
                readBlock(content);
            }
        }
        return false;
    }

    /** Quirk: D-RATS puts a stray byte in the offset, so it is read only when we asked for one. */
    private void readHeader(Bytes header) throws MalformedException {
        String[] fields = header.toLatin1().split("\0", 3);
        title = fields[0];
        String offset = fields.length > 1 ? fields[1].replaceAll("^[ 0]+| +$", "") : "";
        if (offset.isEmpty()) {
            earlier = Bytes.EMPTY;
        } else if (!earlier.isEmpty() && !offset.equals(Integer.toString(earlier.length()))) {
            throw new MalformedException("a message resumes at another offset than was asked for");
        }
        add(earlier);
    }

    /** If the message has changed since its start came, the CRC says so. */
    private void readBlock(Bytes block) throws MalformedException {
        sum += Transfer.sum(block);
        boolean repeatsPrefix = !earlier.isEmpty() && block.startsWith(earlier.slice(0, Lzhuf.PREFIX));
        earlier = Bytes.EMPTY;
        add(block.slice(repeatsPrefix ? Lzhuf.PREFIX : 0));
    }

    private void add(Bytes more) throws MalformedException {
        // Data that is already compressed grows a little.
        if (length + more.length() > limit + limit / 8) {
            throw new MalformedException("the message is larger than the limit of " + limit + " bytes");
        }
        newest.writeBytes(more.toArray());
        length += more.length();
        if (newest.size() >= PIECE) {
            endPiece();
        }
    }
}

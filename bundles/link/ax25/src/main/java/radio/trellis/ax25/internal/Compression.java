package radio.trellis.ax25.internal;

import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.connection.Message;

/** LinBPQ's link compression: a PID and its data as one zlib stream, over as many frames as it needs. */
final class Compression {
    static final int LAST = 0xF1;
    static final int MORE = 0xF2;

    /** LinBPQ's buffers, for the stream and for what it inflates to. */
    static final int LIMIT = 8192;

    /** How much text is compressed at once. None of it is delivered until all of it has come. */
    static final int BLOCK = LIMIT / 2;

    private static final int SHORTEST_WORTH_TRYING = 32;

    private Bytes gathered = Bytes.EMPTY;

    static boolean marks(int pid) {
        return pid == LAST || pid == MORE;
    }

    /** Empty unless it makes the message shorter. */
    static Optional<Bytes> pack(Message message) {
        return Optional.of(message.bytes())
                .filter(plain -> plain.length() >= SHORTEST_WORTH_TRYING)
                .map(plain -> Zlib.deflate(Bytes.of(message.pid()).concat(plain)))
                .filter(packed -> packed.length() < message.bytes().length());
    }

    /** Returns the message once its last frame has come. */
    Optional<Message> unpack(Piece piece) throws MalformedException {
        if (gathered.length() + piece.bytes().length() > LIMIT) {
            throw new MalformedException("compressed data is longer than " + LIMIT + " bytes");
        }
        gathered = gathered.concat(piece.bytes());
        if (piece.pid() == MORE) {
            return Optional.empty();
        }
        Bytes plain = Zlib.inflate(gathered, LIMIT);
        gathered = Bytes.EMPTY;
        if (plain.isEmpty()) {
            throw new MalformedException("compressed data has no PID");
        }
        return Optional.of(new Message(plain.at(0), plain.slice(1)));
    }

    Bytes save() {
        return gathered;
    }

    void restore(Bytes saved) {
        gathered = saved;
    }
}

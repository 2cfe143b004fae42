package radio.trellis.agwpe.internal.wire;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;

/** Takes an AGWPE stream apart, however it is split. It has no delimiters, so after an error it is useless. */
public final class AgwDecoder {
    /** The most data in a frame that must stay whole: what AX.25 can segment. */
    public static final int MAX_DATA = 32 * 1024;

    /** The most in a {@code D} frame of text, which is a stream and so is passed on in pieces. */
    public static final int MAX_STREAM = 16 * 1024 * 1024;

    private static final int PIECE = 4096;

    private Bytes unread = Bytes.EMPTY;

    /**
     * Adds to the stream.
     *
     * @throws MalformedException if a header announces more data than the limit; the frames before it were passed on
     */
    public void accept(Bytes stream, Consumer<AgwFrame> onFrame) throws MalformedException {
        Bytes bytes = unread.concat(stream);
        ByteBuffer view = bytes.toBuffer().order(ByteOrder.LITTLE_ENDIAN);
        unread = Bytes.EMPTY;
        int at = 0;
        while (bytes.length() - at >= AgwFrame.HEADER) {
            long length = Integer.toUnsignedLong(view.getInt(at + AgwFrame.LENGTH_AT));
            AgwFrame header = frame(bytes, at, Bytes.EMPTY);
            boolean isStream = header.kind() == 'D' && header.pidOrText() == Pid.TEXT;
            int limit = isStream ? MAX_STREAM : MAX_DATA;
            if (length > limit) {
                throw new MalformedException(
                        "not AGWPE: a header announces " + length + " bytes; the limit is " + limit);
            }
            int from = at + AgwFrame.HEADER;
            int end = from + (int) length;
            while (isStream && end - from > PIECE && bytes.length() - from >= PIECE) {
                onFrame.accept(frame(bytes, at, bytes.slice(from, from + PIECE)));
                from += PIECE;
            }
            if (end > bytes.length()) {
                // What is left of a long frame waits as if it were a shorter one.
                unread = Bytes.join(List.of(
                        bytes.slice(at, at + AgwFrame.LENGTH_AT),
                        AgwFrame.u32(end - from),
                        AgwFrame.u32(0),
                        bytes.slice(from)));
                return;
            }
            onFrame.accept(frame(bytes, at, bytes.slice(from, end)));
            at = end;
        }
        unread = bytes.slice(at);
    }

    /** The half-received frame, if any. Give it to a new decoder to carry on from here. */
    public Bytes unread() {
        return unread;
    }

    public void startFrom(Bytes halfReceived) {
        unread = halfReceived;
    }

    private static AgwFrame frame(Bytes bytes, int at, Bytes data) {
        return new AgwFrame(
                bytes.at(at),
                (char) bytes.at(at + AgwFrame.KIND_AT),
                bytes.at(at + AgwFrame.PID_AT),
                AgwFrame.text(bytes, at + AgwFrame.FROM_AT, AgwFrame.CALL_LENGTH),
                AgwFrame.text(bytes, at + AgwFrame.TO_AT, AgwFrame.CALL_LENGTH),
                data);
    }
}

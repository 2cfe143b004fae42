package radio.trellis.suite.harness;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import radio.trellis.api.common.Bytes;

/**
 * One frame of the AGWPE API.
 *
 * @param port the radio port, from 0
 */
public record AgwpeFrame(int port, char kind, int pid, String from, String to, Bytes data) {
    private static final int HEADER = 36;
    private static final int KIND = 4;
    private static final int PID = 6;
    private static final int FROM = 8;
    private static final int TO = 18;
    private static final int CALL_LENGTH = 10;
    private static final int LENGTH = 28;

    /** A frame that is only its kind, such as the version query. */
    public static AgwpeFrame of(char kind) {
        return new AgwpeFrame(0, kind, 0, "", "", Bytes.EMPTY);
    }

    static AgwpeFrame read(DataInputStream in) throws IOException {
        byte[] header = new byte[HEADER];
        in.readFully(header);
        byte[] data =
                new byte[ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN).getInt(LENGTH)];
        in.readFully(data);
        Bytes fields = Bytes.copyOf(header);
        return new AgwpeFrame(
                fields.at(0),
                (char) fields.at(KIND),
                fields.at(PID),
                call(fields, FROM),
                call(fields, TO),
                Bytes.copyOf(data));
    }

    public Bytes encode() {
        return Bytes.drain(ByteBuffer.allocate(HEADER + data.length())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(0, (byte) port)
                .put(KIND, (byte) kind)
                .put(PID, (byte) pid)
                .put(FROM, Bytes.latin1(from).toArray())
                .put(TO, Bytes.latin1(to).toArray())
                .putInt(LENGTH, data.length())
                .put(HEADER, data.toArray()));
    }

    private static String call(Bytes header, int offset) {
        return header.slice(offset, offset + CALL_LENGTH)
                .toLatin1()
                .split("\0", 2)[0]
                .strip();
    }
}

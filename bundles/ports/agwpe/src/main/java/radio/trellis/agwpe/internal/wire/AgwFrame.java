package radio.trellis.agwpe.internal.wire;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;

/**
 * A frame of the AGWPE API: a 36-byte little-endian header, then data. Only the fields that a kind defines mean
 * anything, since the original leaves junk in the others.
 *
 * @param port the radio port, from 0
 * @param from a callsign as the program spelt it
 */
public record AgwFrame(int port, char kind, int pid, String from, String to, Bytes data) {
    public static final int HEADER = 36;
    public static final int CALL_LENGTH = 10;

    static final int KIND_AT = 4;
    static final int PID_AT = 6;
    static final int FROM_AT = 8;
    static final int TO_AT = 18;
    static final int LENGTH_AT = 28;

    /** A frame that names no station. */
    public static AgwFrame of(int port, char kind, Bytes data) {
        return new AgwFrame(port, kind, 0, "", "", data);
    }

    /** A {@code K} frame, which carries AX.25 as KISS does but with nothing escaped. */
    public static AgwFrame raw(int port, String from, String to, Bytes frame) {
        return new AgwFrame(port, 'K', 0, from, to, Bytes.of(port << 4).concat(frame));
    }

    public static Bytes u32(long value) {
        return Bytes.drain(littleEndian(Integer.BYTES).putInt((int) value).flip());
    }

    public static ByteBuffer littleEndian(int length) {
        return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The text in a field, up to its NUL. */
    public static String text(Bytes bytes, int offset, int length) {
        String field = bytes.slice(offset, offset + length).toLatin1();
        int end = field.indexOf(0);
        return end < 0 ? field : field.substring(0, end);
    }

    /** Quirk: programs send 0 for the usual PID. */
    public int pidOrText() {
        return pid == 0 ? Pid.TEXT : pid;
    }

    /** An answer with the same port, kind and callsigns. */
    public AgwFrame answer(Bytes answer) {
        return new AgwFrame(port, kind, 0, from, to, answer);
    }

    public Bytes encode() {
        ByteBuffer out = littleEndian(HEADER + data.length())
                .put(0, (byte) port)
                .put(KIND_AT, (byte) kind)
                .put(PID_AT, (byte) pid)
                .put(FROM_AT, field(from))
                .put(TO_AT, field(to))
                .putInt(LENGTH_AT, data.length());
        return Bytes.drain(out.position(HEADER).put(data.toBuffer()).flip());
    }

    private static byte[] field(String call) {
        return Arrays.copyOf(call.getBytes(StandardCharsets.ISO_8859_1), CALL_LENGTH);
    }
}

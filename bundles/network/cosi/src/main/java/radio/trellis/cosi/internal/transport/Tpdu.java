package radio.trellis.cosi.internal.transport;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/**
 * A transport protocol data unit of X.224 class 0 or 1.
 *
 * @param code its type, without the credit
 * @param value the class of a CR or CC, the number of a DT (with {@link #END}), AK or RJ, or the reason of a DR or ER
 */
public record Tpdu(int code, int destination, int source, int value, Map<Integer, Bytes> parameters, Bytes data) {
    public static final int CR = 0xE0;
    public static final int CC = 0xD0;
    public static final int DR = 0x80;
    public static final int DC = 0xC0;
    public static final int DT = 0xF0;
    public static final int AK = 0x60;
    public static final int RJ = 0x50;
    public static final int ER = 0x70;
    /** Marks the last DT of a message. */
    public static final int END = 0x80;

    public static final int SIZE = 0xC0;
    public static final int CALLING = 0xC1;
    public static final int CALLED = 0xC2;
    public static final int OPTIONS = 0xC6;
    public static final int REASSIGNMENT_TIME = 0x8B;

    public static final int CONGESTION = 0x01;
    public static final int NORMAL = 0x80;
    public static final int MISMATCHED_REFERENCES = 0x84;

    private static final Map<Integer, String> NAMES =
            Map.of(CR, "CR", CC, "CC", DR, "DR", DC, "DC", DT, "DT", AK, "AK", RJ, "RJ", ER, "ER");

    public static Tpdu of(int code, int destination, int source, int value) {
        return new Tpdu(code, destination, source, value, Map.of(), Bytes.EMPTY);
    }

    /** The ER that answers bytes which are no TPDU, or one out of place. */
    public static Tpdu error(int destination, Bytes offending) {
        boolean unknownType = offending.length() > 1 && !NAMES.containsKey(offending.at(1) & 0xF0);
        Bytes header = offending.slice(0, Math.min(offending.length(), 2));
        return new Tpdu(ER, destination, 0, unknownType ? 2 : 0, Map.of(0xC1, header), Bytes.EMPTY);
    }

    public static Tpdu decode(Bytes bytes) throws MalformedException {
        if (bytes.length() < 3 || bytes.at(0) < 2 || bytes.at(0) >= bytes.length()) {
            throw new MalformedException("a TPDU's header length is wrong");
        }
        int code = bytes.at(1) & 0xF0;
        if (!NAMES.containsKey(code)) {
            throw new MalformedException("TPDU type %02X is not in use".formatted(code));
        }
        ByteBuffer header = bytes.slice(2, bytes.at(0) + 1).toBuffer();
        try {
            int destination = code == DT ? 0 : header.getShort() & 0xFFFF;
            int source = hasSource(code) ? header.getShort() & 0xFFFF : 0;
            int value = code == DC ? 0 : header.get() & 0xFF;
            Map<Integer, Bytes> parameters = new TreeMap<>();
            while (header.hasRemaining()) {
                int parameter = header.get() & 0xFF;
                byte[] content = new byte[header.get() & 0xFF];
                header.get(content);
                parameters.put(parameter, Bytes.copyOf(content));
            }
            return new Tpdu(code, destination, source, value, parameters, bytes.slice(bytes.at(0) + 1));
        } catch (BufferUnderflowException e) {
            throw new MalformedException("a TPDU's header is cut short");
        }
    }

    public Bytes encode() {
        ByteBuffer header = ByteBuffer.allocate(254);
        header.put((byte) (code == AK || code == RJ ? code | 0x0F : code));
        if (code != DT) {
            header.putShort((short) destination);
        }
        if (hasSource(code)) {
            header.putShort((short) source);
        }
        if (code != DC) {
            header.put((byte) value);
        }
        new TreeMap<>(parameters)
                .forEach((parameter, content) -> header.put(parameter.byteValue())
                        .put((byte) content.length())
                        .put(content.toArray()));
        return Bytes.join(List.of(Bytes.of(header.position()), Bytes.drain(header.flip()), data));
    }

    public String name() {
        return NAMES.getOrDefault(code, "?");
    }

    private static boolean hasSource(int code) {
        return code == CR || code == CC || code == DR || code == DC;
    }
}

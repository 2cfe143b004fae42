package radio.trellis.cosi.internal.session;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.TreeMap;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** The parameters of an SPDU, or of a group within one. They are sent in rising order of code. */
final class Fields {
    private static final int LONG_LENGTH = 0xFF;

    private final Map<Integer, Bytes> values = new TreeMap<>();

    static Fields decode(Bytes bytes) throws MalformedException {
        Fields fields = new Fields();
        for (ByteBuffer in = bytes.toBuffer(); in.hasRemaining(); ) {
            fields.put(in.get() & 0xFF, readValue(in));
        }
        return fields;
    }

    /** Reads a length and that many bytes. */
    static Bytes readValue(ByteBuffer in) throws MalformedException {
        try {
            int length = in.get() & 0xFF;
            byte[] value = new byte[length == LONG_LENGTH ? in.getShort() & 0xFFFF : length];
            in.get(value);
            return Bytes.copyOf(value);
        } catch (BufferUnderflowException e) {
            throw new MalformedException("a session length runs past the end");
        }
    }

    static Bytes unit(int code, Bytes value) {
        int length = value.length();
        return (length < LONG_LENGTH ? Bytes.of(code, length) : Bytes.of(code, LONG_LENGTH, length >> 8, length))
                .concat(value);
    }

    /** No bytes leave the parameter out. */
    Fields put(int code, Bytes value) {
        if (!value.isEmpty()) {
            values.put(code, value);
        }
        return this;
    }

    Fields put(int code, int value) {
        return put(code, Bytes.of(value));
    }

    Fields putSerial(int code, int serial) {
        return put(code, Bytes.latin1(Integer.toString(serial)));
    }

    Bytes get(int code) {
        return values.getOrDefault(code, Bytes.EMPTY);
    }

    Fields group(int code) throws MalformedException {
        return decode(get(code));
    }

    int number(int code, int absent) throws MalformedException {
        Bytes value = get(code);
        return switch (value.length()) {
            case 0 -> absent;
            case 1 -> value.at(0);
            case 2 -> (value.at(0) << 8) | value.at(1);
            default -> throw new MalformedException("session parameter " + code + " is too long");
        };
    }

    int serial(int code) throws MalformedException {
        String digits = get(code).toLatin1();
        if (!digits.matches("[0-9]{1,6}")) {
            throw new MalformedException("a serial number is missing or is not digits");
        }
        return Integer.parseInt(digits);
    }

    Bytes encode() {
        return Bytes.join(values.entrySet().stream()
                .map(each -> unit(each.getKey(), each.getValue()))
                .toList());
    }
}

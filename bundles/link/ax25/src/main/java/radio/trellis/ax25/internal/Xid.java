package radio.trellis.ax25.internal;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/**
 * The information field of an XID frame. A number that was not given is 0.
 *
 * @param reversed whether the bit fields are in LinBPQ's byte order
 * @param maxInformation the longest information field that the sender receives, in bytes
 * @param window how many frames the sender receives
 * @param compress LinBPQ's offer of compression in a command, and its acceptance in a response
 */
record Xid(
        boolean reversed,
        boolean extended,
        Recovery recovery,
        int maxInformation,
        int window,
        int ackMillis,
        int retries,
        boolean compress) {
    private static final int FORMAT = 0x82;
    private static final int GROUP = 0x80;
    private static final int HEADER = 4;

    private static final int CLASSES = 0x02;
    private static final int OPTIONS = 0x03;
    private static final int RECEIVE_BITS = 0x06;
    private static final int RECEIVE_WINDOW = 0x08;
    private static final int ACK_TIMER = 0x09;
    private static final int RETRIES = 0x0A;
    private static final int COMPRESSION_OFFER = 0x10;
    private static final int COMPRESSION_ACCEPTED = 0x11;

    private static final int BALANCED_HALF_DUPLEX = 0x2100;
    private static final int ALWAYS = 0x80A002;
    private static final int REJ = 0x020000;
    private static final int SREJ = 0x040000;
    private static final int MODULO_8 = 0x000400;
    private static final int MODULO_128 = 0x000800;
    private static final int MULTI_SREJ = 0x000020;

    /** @param extended the modulus to assume if the frame names none */
    static Xid decode(Bytes field, boolean extended) throws MalformedException {
        Map<Integer, Integer> values = parameters(field);
        int options = values.getOrDefault(OPTIONS, ALWAYS | SREJ);
        // Quirk: LinBPQ sends the bit fields last byte first. The bit that is always set shows which end is which.
        boolean reversed = (options & 0x800000) == 0 && (options & 0x80) != 0;
        options = reversed ? reverse(options, 3) : options;
        Recovery selective = (options & SREJ) != 0 ? Recovery.SREJ : Recovery.REJ;
        return new Xid(
                reversed,
                (options & MODULO_128) != 0 || (extended && (options & MODULO_8) == 0),
                (options & MULTI_SREJ) != 0 ? Recovery.MULTI_SREJ : selective,
                values.getOrDefault(RECEIVE_BITS, 0) / Byte.SIZE,
                values.getOrDefault(RECEIVE_WINDOW, 0),
                values.getOrDefault(ACK_TIMER, 0),
                values.getOrDefault(RETRIES, 0),
                values.containsKey(COMPRESSION_OFFER) || values.containsKey(COMPRESSION_ACCEPTED));
    }

    /** A command lists every kind of recovery that will do; a response names the one chosen. */
    Bytes encode(boolean command) {
        int options = ALWAYS
                | (extended ? MODULO_128 : MODULO_8)
                | switch (recovery) {
                    case REJ -> REJ;
                    case SREJ -> SREJ | (command ? REJ : 0);
                    case MULTI_SREJ -> MULTI_SREJ | (command ? SREJ | REJ : 0);
                };
        ByteBuffer out =
                ByteBuffer.allocate(64).put((byte) FORMAT).put((byte) GROUP).putShort((short) 0);
        put(out, CLASSES, 2, reversed ? reverse(BALANCED_HALF_DUPLEX, 2) : BALANCED_HALF_DUPLEX);
        put(out, OPTIONS, 3, reversed ? reverse(options, 3) : options);
        put(out, RECEIVE_BITS, 2, maxInformation * Byte.SIZE);
        put(out, RECEIVE_WINDOW, 1, window);
        put(out, ACK_TIMER, 2, ackMillis);
        put(out, RETRIES, 1, retries);
        if (compress) {
            out.put((byte) (command ? COMPRESSION_OFFER : COMPRESSION_ACCEPTED)).put((byte) 0);
        }
        return Bytes.drain(out.putShort(2, (short) (out.position() - HEADER)).flip());
    }

    private static Map<Integer, Integer> parameters(Bytes field) throws MalformedException {
        Map<Integer, Integer> values = new HashMap<>();
        if (field.isEmpty()) {
            return values;
        }
        if (field.length() < HEADER || field.at(0) != FORMAT || field.at(1) != GROUP) {
            throw new MalformedException("an XID frame is not in the format of AX.25");
        }
        int end = HEADER + ((field.at(2) << Byte.SIZE) | field.at(3));
        for (int at = HEADER; at < end; at += 2 + field.at(at + 1)) {
            if (end > field.length() || at + 2 > end || at + 2 + field.at(at + 1) > end) {
                throw new MalformedException("an XID frame is cut short");
            }
            long value = 0;
            for (int i = 0; i < field.at(at + 1); i++) {
                value = Math.min(Integer.MAX_VALUE, (value << Byte.SIZE) | field.at(at + 2 + i));
            }
            values.put(field.at(at), (int) value);
        }
        return values;
    }

    private static void put(ByteBuffer out, int id, int length, int value) {
        if (value != 0) {
            out.put((byte) id).put((byte) length);
            for (int i = length - 1; i >= 0; i--) {
                out.put((byte) (value >> (i * Byte.SIZE)));
            }
        }
    }

    private static int reverse(int value, int length) {
        return Integer.reverseBytes(value) >>> ((Integer.BYTES - length) * Byte.SIZE);
    }
}

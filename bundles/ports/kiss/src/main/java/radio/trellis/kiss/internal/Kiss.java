package radio.trellis.kiss.internal;

import radio.trellis.api.common.Bytes;

/** The framing of KISS: {@code C0}, a command byte with the channel in its high nibble, data, {@code C0}. */
final class Kiss {
    static final int FEND = 0xC0;
    static final int FESC = 0xDB;
    static final int TFEND = 0xDC;
    static final int TFESC = 0xDD;

    static final int DATA = 0x0;
    static final int TX_DELAY = 0x1;
    static final int PERSISTENCE = 0x2;
    static final int SLOT_TIME = 0x3;
    static final int TX_TAIL = 0x4;
    static final int FULL_DUPLEX = 0x5;
    static final int ACK_MODE = 0xC;

    /** The command byte and the two bytes that an ACKMODE frame is known by. */
    static final int ACK_HEADER = 3;

    private Kiss() {}

    static int commandByte(int channel, int command) {
        return (channel << 4) | command;
    }

    static int channelOf(Bytes packet) {
        return packet.at(0) >> 4;
    }

    static int commandOf(Bytes packet) {
        return packet.at(0) & 0x0F;
    }

    static Bytes data(int channel, Bytes frame) {
        return Bytes.of(commandByte(channel, DATA)).concat(frame);
    }

    /** Escapes a command byte and its data, and puts a delimiter at each end. */
    static Bytes encode(Bytes packet) {
        return encode(packet, false);
    }

    /** Quirk: a TM-D700 obeys the text "TC 0" even inside a frame, so it needs every letter C escaped. */
    static Bytes encode(Bytes packet, boolean escapeLetterC) {
        byte[] out = new byte[2 * packet.length() + 2];
        int length = 0;
        out[length++] = (byte) FEND;
        for (int i = 0; i < packet.length(); i++) {
            int value = packet.at(i);
            if (value == FEND || value == FESC || (escapeLetterC && value == 'C')) {
                out[length++] = (byte) FESC;
            }
            out[length++] = (byte) (value == FEND ? TFEND : value == FESC ? TFESC : value);
        }
        out[length++] = (byte) FEND;
        return Bytes.copyOf(out, 0, length);
    }
}

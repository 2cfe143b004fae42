package radio.trellis.kiss.internal;

import java.util.Locale;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** The ways in which KISS frames that carry data are protected. Each works on a command byte and its data. */
public enum Checksum {
    NONE {
        @Override
        Bytes add(Bytes packet) {
            return packet;
        }

        @Override
        Bytes strip(Bytes packet) {
            return packet;
        }
    },

    /** Bit 7 of the command byte announces a CRC-16/ARC. Frames without it stay valid. */
    SMACK {
        @Override
        Bytes add(Bytes packet) {
            if (Kiss.commandOf(packet) != Kiss.DATA) {
                return packet;
            }
            Bytes marked = Bytes.of(packet.at(0) | SMACK_MARK).concat(packet.slice(1));
            int crc = crc(marked);
            return marked.concat(Bytes.of(crc, crc >> 8));
        }

        @Override
        Bytes strip(Bytes packet) throws MalformedException {
            if (!isSmack(packet)) {
                return packet;
            }
            if (packet.length() < 3 || crc(packet) != 0) {
                throw new MalformedException("wrong SMACK checksum");
            }
            return Bytes.of(packet.at(0) & ~SMACK_MARK).concat(packet.slice(1, packet.length() - 2));
        }
    },

    /** One byte of exclusive-or, also known as XKISS. */
    BPQ {
        @Override
        Bytes add(Bytes packet) {
            // Quirk: BPQ leaves the two ACKMODE bytes out of the sum.
            int leftOut = Kiss.commandOf(packet) == Kiss.ACK_MODE ? packet.at(1) ^ packet.at(2) : 0;
            return packet.concat(Bytes.of(xor(packet) ^ leftOut));
        }

        @Override
        Bytes strip(Bytes packet) throws MalformedException {
            if (Kiss.commandOf(packet) != Kiss.DATA) {
                return packet;
            }
            if (packet.length() < 2 || xor(packet) != 0) {
                throw new MalformedException("wrong BPQ checksum");
            }
            return packet.slice(0, packet.length() - 1);
        }
    };

    /** A frame too short to be sent on the air, which makes a SMACK TNC switch over and which a plain one ignores. */
    static final Bytes SMACK_PROBE = Bytes.of(0x80, 0x00, 0x61, 0xC0);

    private static final int SMACK_MARK = 0x80;
    private static final int SMACK_POLYNOMIAL = 0xA001;

    /** For a data or ACKMODE packet; parameters are sent without. */
    abstract Bytes add(Bytes packet);

    /** Checks any packet, and returns it as plain KISS. */
    abstract Bytes strip(Bytes packet) throws MalformedException;

    static boolean isSmack(Bytes packet) {
        return (packet.at(0) & SMACK_MARK) != 0 && Kiss.commandOf(packet) == Kiss.DATA;
    }

    static Checksum named(String name) {
        return valueOf(name.toUpperCase(Locale.ROOT));
    }

    private static int crc(Bytes bytes) {
        int crc = 0;
        for (int i = 0; i < bytes.length(); i++) {
            crc ^= bytes.at(i);
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = (crc >> 1) ^ (SMACK_POLYNOMIAL & -(crc & 1));
            }
        }
        return crc;
    }

    private static int xor(Bytes bytes) {
        int sum = 0;
        for (int i = 0; i < bytes.length(); i++) {
            sum ^= bytes.at(i);
        }
        return sum;
    }
}

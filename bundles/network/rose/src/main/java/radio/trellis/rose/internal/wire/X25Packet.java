package radio.trellis.rose.internal.wire;

import radio.trellis.api.common.Bytes;

/**
 * One packet of a trunk.
 *
 * @param control the third octet: the type, and any sequence numbers
 */
public record X25Packet(boolean qualified, int channel, int control, Bytes body) {
    public static final int HEADER = 3;
    public static final int MODULUS = 8;
    public static final int LAST_CHANNEL = 0xFFF;

    private static final int Q_BIT = 0x80;
    private static final int FORMAT_MASK = 0x30;
    private static final int MODULO_8 = 0x10;
    private static final int M_BIT = 0x10;

    public static X25Packet of(int channel, PacketType type, Bytes body) {
        return new X25Packet(false, channel, type.code(), body);
    }

    public static X25Packet of(int channel, PacketType type) {
        return of(channel, type, Bytes.EMPTY);
    }

    public static X25Packet data(int channel, int sendNumber, int receiveNumber, Fragment data) {
        int control = (receiveNumber << 5) | (data.more() ? M_BIT : 0) | (sendNumber << 1);
        return new X25Packet(data.qualified(), channel, control, data.bytes());
    }

    public static X25Packet receiveReady(int channel, int receiveNumber) {
        return new X25Packet(false, channel, (receiveNumber << 5) | PacketType.RR.code(), Bytes.EMPTY);
    }

    /** The answer to a packet that belongs to no call; it quotes that packet's header. */
    public static X25Packet diagnostic(Diagnostic what, Bytes offender) {
        Bytes header = offender.slice(0, Math.min(HEADER, offender.length()));
        return of(0, PacketType.DIAGNOSTIC, Bytes.of(what.code()).concat(header));
    }

    public static X25Packet decode(Bytes bytes) throws Violation {
        if (bytes.length() < HEADER) {
            throw new Violation(Cause.LOCAL_ERROR, Diagnostic.TOO_SHORT);
        }
        int first = bytes.at(0);
        if ((first & FORMAT_MASK) != MODULO_8) {
            throw new Violation(Cause.LOCAL_ERROR, Diagnostic.BAD_FORMAT);
        }
        int channel = ((first << 8) | bytes.at(1)) & LAST_CHANNEL;
        return new X25Packet((first & Q_BIT) != 0, channel, bytes.at(2), bytes.slice(HEADER));
    }

    public Bytes encode() {
        return Bytes.of((qualified ? Q_BIT : 0) | MODULO_8 | (channel >> 8), channel, control)
                .concat(body);
    }

    public PacketType type() {
        return PacketType.of(control);
    }

    public int sendNumber() {
        return (control >> 1) % MODULUS;
    }

    public int receiveNumber() {
        return control >> 5;
    }

    public Fragment fragment() {
        return new Fragment(qualified, (control & M_BIT) != 0, body);
    }

    public Cause cause() {
        return Cause.read(body);
    }
}

package radio.trellis.netrom.internal.wire;

import java.nio.ByteBuffer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.AddressField;

/**
 * A packet of layers 3 and 4.
 *
 * @param circuit an index and an id, as one number: the receiver's, but in a connect request the sender's
 * @param sequence the send number and the next one expected, as one number; in a connect ack, the acceptor's circuit
 */
public record Datagram(
        Callsign origin,
        Callsign destination,
        int ttl,
        int circuit,
        int sequence,
        int flags,
        Opcode opcode,
        Bytes body) {
    public static final int HEADER_LENGTH = 20;
    public static final int MAX_BODY = 236;

    public static final int CHOKE = 0x80;
    public static final int NAK = 0x40;
    public static final int MORE = 0x20;
    public static final int COMPRESSED = 0x10;

    /** Twice the standard's, for software that is generous on fast links. It bounds the queues in bytes. */
    private static final int MAX_LENGTH = 512;

    private static final int TTL_OFFSET = 2 * AddressField.LENGTH;

    public static Datagram decode(Bytes bytes) throws MalformedException {
        if (bytes.length() < HEADER_LENGTH) {
            throw new MalformedException("a NET/ROM packet of only " + bytes.length() + " bytes");
        }
        if (bytes.length() > MAX_LENGTH) {
            throw new MalformedException(
                    "a NET/ROM packet of " + bytes.length() + " bytes; the limit is " + MAX_LENGTH);
        }
        int last = bytes.at(HEADER_LENGTH - 1);
        return new Datagram(
                AddressField.read(bytes, 0),
                AddressField.read(bytes, AddressField.LENGTH),
                bytes.at(TTL_OFFSET),
                pair(bytes.at(TTL_OFFSET + 1), bytes.at(TTL_OFFSET + 2)),
                pair(bytes.at(TTL_OFFSET + 3), bytes.at(TTL_OFFSET + 4)),
                last & 0xF0,
                Opcode.of(last & 0x0F),
                bytes.slice(HEADER_LENGTH));
    }

    /**
     * An encoded packet with another time to live and not a bit else changed.
     *
     * <p>Quirk: LinBPQ knows its own probe by all seven bytes of its call, the spare bits included.
     */
    public static Bytes withTtl(Bytes encoded, int ttl) {
        byte[] copy = encoded.toArray();
        copy[TTL_OFFSET] = (byte) ttl;
        return Bytes.copyOf(copy);
    }

    public static int pair(int high, int low) {
        return (high << 8) | low;
    }

    public Bytes encode() {
        ByteBuffer out = ByteBuffer.allocate(HEADER_LENGTH + body.length());
        Names.writeCall(out, origin);
        Names.writeCall(out, destination);
        out.put((byte) ttl).putShort((short) circuit).putShort((short) sequence);
        return Bytes.drain(
                out.put((byte) (flags | opcode.code())).put(body.toBuffer()).flip());
    }

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    public int sendNumber() {
        return sequence >> 8;
    }

    public int nextExpected() {
        return sequence & 0xFF;
    }
}

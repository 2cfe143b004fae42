package radio.trellis.api.frame;

import java.nio.ByteBuffer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;

/** The seven shifted octets that hold a callsign in AX.25, NET/ROM and ROSE. */
public final class AddressField {
    public static final int LENGTH = 7;

    /** The two reserved bits of the last octet, which are sent set. */
    public static final int RESERVED = 0x60;

    private static final int SSID_MASK = 0x1E;

    private AddressField() {}

    /** Reads the callsign at an offset, whatever the other bits of its last octet hold. */
    public static Callsign read(Bytes bytes, int offset) throws MalformedException {
        if (offset + LENGTH > bytes.length()) {
            throw new MalformedException("cut short in an address");
        }
        char[] base = new char[Callsign.MAX_LENGTH];
        int length = 0;
        for (int i = 0; i < base.length; i++) {
            int octet = bytes.at(offset + i);
            if ((octet & 1) != 0) {
                throw new MalformedException("an address ends inside a callsign");
            }
            base[i] = (char) (octet >> 1);
            length = base[i] == ' ' ? length : i + 1;
        }
        try {
            return new Callsign(new String(base, 0, length), (bytes.at(offset + base.length) & SSID_MASK) >> 1);
        } catch (IllegalArgumentException e) {
            throw new MalformedException("an address is not a callsign");
        }
    }

    /** Writes a callsign, with {@code flags} beside the SSID in the last octet. */
    public static void write(ByteBuffer out, Callsign call, int flags) {
        String base = call.base();
        for (int i = 0; i < Callsign.MAX_LENGTH; i++) {
            out.put((byte) ((i < base.length() ? base.charAt(i) : ' ') << 1));
        }
        out.put((byte) (flags | (call.ssid() << 1)));
    }
}

package radio.trellis.netrom.internal.wire;

import java.nio.ByteBuffer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.AddressField;

/** Callsigns and aliases as NET/ROM writes them. */
public final class Names {
    public static final int ALIAS_LENGTH = 6;

    public static final Callsign NODES = new Callsign("NODES", 0);
    public static final Callsign PROBE = new Callsign("L3RTT", 0);
    public static final Callsign KEEPALIVE = new Callsign("KEEPLI", 0);

    private Names() {}

    /** Whether a text can be an alias. It may be empty. */
    public static boolean isAlias(String text) {
        return text.length() <= ALIAS_LENGTH && text.chars().allMatch(c -> c > ' ' && c <= '~');
    }

    /** {@code ALIAS:CALL}, or the call alone if there is no alias. */
    public static String label(String alias, Callsign call) {
        return alias.isEmpty() ? call.toString() : alias + ":" + call;
    }

    static String readAlias(Bytes field) throws MalformedException {
        String alias = field.toLatin1().replace('\0', ' ').strip().replace(' ', '_');
        if (!isAlias(alias)) {
            throw new MalformedException("an alias is not up to six printable characters");
        }
        return alias;
    }

    static String padded(String alias) {
        return alias + " ".repeat(ALIAS_LENGTH - alias.length());
    }

    static void writeCall(ByteBuffer out, Callsign call) {
        AddressField.write(out, call, AddressField.RESERVED);
    }
}

package radio.trellis.netrom.internal.wire;

import java.nio.ByteBuffer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.AddressField;

/**
 * The body of a connect request.
 *
 * @param extended whether it ends in LinBPQ's two bytes, which Linux sends too
 */
public record ConnectRequest(
        int window, Callsign user, Callsign node, boolean extended, int timeoutSeconds, boolean offersCompression) {
    private static final int PLAIN_LENGTH = 1 + 2 * AddressField.LENGTH;
    private static final int EXTENDED_LENGTH = PLAIN_LENGTH + 2;
    private static final int TIMEOUT_MASK = 0x0FFF;
    private static final int COMPRESSION = 0x4000;

    public static ConnectRequest decode(Bytes body) throws MalformedException {
        Callsign user = AddressField.read(body, 1);
        Callsign node = AddressField.read(body, 1 + AddressField.LENGTH);
        // Quirk: the extension is known by its length alone, and may have one letter after it.
        boolean extended = body.length() == EXTENDED_LENGTH || body.length() == EXTENDED_LENGTH + 1;
        int extension = extended ? Datagram.pair(body.at(PLAIN_LENGTH + 1), body.at(PLAIN_LENGTH)) : 0;
        return new ConnectRequest(
                body.at(0), user, node, extended, extension & TIMEOUT_MASK, (extension & COMPRESSION) != 0);
    }

    public Bytes encode() {
        ByteBuffer out = ByteBuffer.allocate(EXTENDED_LENGTH).put((byte) window);
        Names.writeCall(out, user);
        Names.writeCall(out, node);
        if (extended) {
            int extension = Math.min(timeoutSeconds, TIMEOUT_MASK) | (offersCompression ? COMPRESSION : 0);
            out.put((byte) extension).put((byte) (extension >> 8));
        }
        return Bytes.drain(out.flip());
    }
}

package radio.trellis.api.position;

import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;

/**
 * What plugins need in order to send APRS. The IGate's two addresses each take one AX.25 UI frame, and hang up with
 * {@code NORMAL} if it went to APRS-IS.
 */
public final class Aprs {
    /** From the range that APRS keeps for software with no destination of its own. */
    public static final Callsign DESTINATION = Callsign.parse("APZTRL");

    /** For a packet of this node's own, such as a beacon. Its path becomes {@code TCPIP*}. */
    public static final Address IGATE_OWN = Address.local("aprs.own");

    /** For a packet that was heard on the air, though not on a port. It is gated by the rules for those that were. */
    public static final Address IGATE_HEARD = Address.local("aprs.heard");

    private Aprs() {}
}

package radio.trellis.aprs.internal.igate;

import java.util.Optional;
import java.util.Set;
import radio.trellis.api.common.MalformedException;
import radio.trellis.aprs.internal.packet.TextPacket;

/** The rules for passing a packet from the radio to APRS-IS. */
final class ToInternet {
    static final Set<String> INTERNET = Set.of("TCPIP", "TCPXX");

    private static final Set<String> RADIO_ONLY = Set.of("NOGATE", "RFONLY");

    private ToInternet() {}

    /** The packet to send, unwrapped and without its q construct; empty if it must stay on the radio. */
    static Optional<TextPacket> filter(TextPacket heard) {
        TextPacket packet = heard.firstLine();
        try {
            while (mayLeave(packet) && packet.isThirdParty()) {
                packet = packet.inner();
            }
        } catch (MalformedException e) {
            return Optional.empty();
        }
        boolean isQuery = packet.information().startsWith("?");
        // Quirk: aprsc obeys a message to SERVER, such as a new filter, if its source is the call that is logged in.
        boolean isCommand =
                packet.addressee().filter("SERVER"::equalsIgnoreCase).isPresent();
        return mayLeave(packet)
                        && !isQuery
                        && !isCommand
                        && !packet.information().isEmpty()
                ? Optional.of(packet)
                : Optional.empty();
    }

    /** A q construct is a server's mark, so a packet with one has been there. A server takes {@code #} for a comment. */
    private static boolean mayLeave(TextPacket packet) {
        return !packet.passes(INTERNET)
                && !packet.passes(RADIO_ONLY)
                && packet.path().stream().noneMatch(field -> field.startsWith("qA"))
                && !packet.source().startsWith("#");
    }
}

package radio.trellis.dstar.internal.reflector;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import radio.trellis.api.common.Endpoint;
import radio.trellis.dstar.internal.control.Ticket;

/** What {@code [dstar-reflector]} says, apart from who is enrolled or blocked, which can change while it runs. */
public record ReflectorSettings(
        String call, Endpoint listen, String mode, Set<Character> rooms, Duration reauthenticate, List<Peer> peers) {
    public static final String CENTRALISED = "centralised";
    public static final String DECENTRALISED = "decentralised";

    /** A reflector that this one dials. */
    public record Peer(Endpoint endpoint, Ticket ticket) {
        public static Peer parse(String item) {
            int at = item.indexOf('@');
            if (at < 0) {
                throw new IllegalArgumentException("a peer is TICKET@host:port");
            }
            // The ticket first, since a bad address is quoted and the two may have been swapped.
            Ticket ticket = Ticket.parse(item.substring(0, at));
            return new Peer(Endpoint.parse(item.substring(at + 1)), ticket);
        }
    }

    boolean relays() {
        return mode.equals(CENTRALISED);
    }
}

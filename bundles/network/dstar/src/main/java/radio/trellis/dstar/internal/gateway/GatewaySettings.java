package radio.trellis.dstar.internal.gateway;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import radio.trellis.api.common.Endpoint;
import radio.trellis.dstar.internal.control.Ticket;

/**
 * What {@code [dstar-gateway]} says.
 *
 * @param hosts the DExtra reflectors and gateways that URCALL may link to
 * @param links the reflector and module, as a callsign field, that a module links to at the start
 * @param admits who may link in
 */
public record GatewaySettings(
        String call,
        Endpoint listen,
        Map<Character, InetSocketAddress> repeaters,
        Endpoint dextraListen,
        Map<String, Endpoint> hosts,
        Map<Character, String> links,
        Predicate<InetSocketAddress> admits,
        Optional<Membership> membership,
        Set<String> blocked,
        boolean aprs,
        Optional<Character> drats) {
    /** The open reflector that the gateway is enrolled at. */
    public record Membership(Endpoint reflector, Ticket ticket, Endpoint voiceListen, Duration cacheTime) {}
}

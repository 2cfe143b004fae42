package radio.trellis.api.mail;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;

/**
 * A {@code [mail-route NAME]} section, as a transport needs it.
 *
 * @param protocol which transport calls it, in lower case: {@code b2f}, {@code fbb}, {@code smtp}...
 * @param peer the far station. When it calls in, it is given this route's mail
 * @param address where to call; empty if the far station always calls us, or the transport needs none
 * @param login the name to log in with, if not the usual one
 * @param password it must never be logged
 * @param script lines to send after connecting, to get through nodes on the way
 * @param options further {@code name=value} settings, which the transport defines; names are in lower case
 */
public record Route(
        String name,
        String protocol,
        Optional<Callsign> peer,
        Optional<Address> address,
        Optional<String> login,
        Optional<String> password,
        List<String> script,
        Map<String, String> options) {
    /** A route with no login, script or options. */
    public static Route of(String name, String protocol, Callsign peer, Address address) {
        return new Route(
                name,
                protocol,
                Optional.of(peer),
                Optional.of(address),
                Optional.empty(),
                Optional.empty(),
                List.of(),
                Map.of());
    }

    /**
     * Reads the items of the key {@code options}, for a transport's {@code SectionCheck}.
     *
     * @throws IllegalArgumentException naming the first that is not {@code name=value}
     */
    public static Map<String, String> parseOptions(List<String> items) {
        Map<String, String> options = new HashMap<>();
        for (String item : items) {
            String[] parts = item.split("=", 2);
            if (parts.length < 2 || parts[0].isBlank()) {
                throw new IllegalArgumentException("'" + item + "' is not name=value");
            }
            options.put(parts[0].strip().toLowerCase(Locale.ROOT), parts[1].strip());
        }
        return Map.copyOf(options);
    }

    @Override
    public String toString() {
        return name;
    }
}

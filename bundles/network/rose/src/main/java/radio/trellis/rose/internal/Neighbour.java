package radio.trellis.rose.internal;

import java.util.List;
import java.util.Locale;
import radio.trellis.api.common.Callsign;
import radio.trellis.rose.internal.wire.RoseAddress;

/**
 * A {@code [rose-neighbour]} section: another switch, and the addresses that lie behind it.
 *
 * @param routes address prefixes
 * @param keepOpen whether the trunk is kept up with no call on it
 */
public record Neighbour(
        String name, String port, Callsign call, List<Callsign> via, List<String> routes, boolean keepOpen) {
    public Neighbour {
        via = List.copyOf(via);
        routes = List.copyOf(routes);
    }

    /** One that is heard directly and called on demand, named after its callsign. */
    public static Neighbour of(String port, String call, String... routes) {
        return new Neighbour(
                call.toLowerCase(Locale.ROOT), port, Callsign.parse(call), List.of(), List.of(routes), false);
    }

    /** What tells neighbours apart, as the target of an {@code ax25:} address. */
    public String station() {
        return port + "/" + call;
    }

    /** The length of the longest of its prefixes that an address has; 0 if it has none. */
    public int match(RoseAddress address) {
        return routes.stream()
                .filter(address.digits()::startsWith)
                .mapToInt(String::length)
                .max()
                .orElse(0);
    }
}

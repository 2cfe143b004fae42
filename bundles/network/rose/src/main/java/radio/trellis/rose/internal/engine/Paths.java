package radio.trellis.rose.internal.engine;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.frame.Hop;

/** Digipeater paths as the option {@code via} of an address. */
final class Paths {
    static final String VIA = "via";

    private Paths() {}

    static Address with(Address address, List<Hop> path) {
        return path.isEmpty() ? address : address.with(VIA, text(path));
    }

    static String text(List<Hop> path) {
        return path.stream()
                .map(hop -> hop.call() + (hop.repeated() ? "*" : ""))
                .collect(Collectors.joining(","));
    }

    static List<Callsign> of(Address address) {
        return address.option(VIA).stream()
                .flatMap(via -> Stream.of(via.split(",", -1)))
                .map(Callsign::parse)
                .toList();
    }
}

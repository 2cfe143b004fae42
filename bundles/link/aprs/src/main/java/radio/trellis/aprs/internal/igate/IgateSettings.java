package radio.trellis.aprs.internal.igate;

import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.port.Port;

/**
 * The {@code [igate]} section.
 *
 * @param ports whose packets go to the server; none means every port
 * @param transmit the ports on which messages from the server may be sent
 * @param maxHops through how many digipeaters a station may be heard and still count as within reach
 * @param rate the most packets sent by radio in a minute
 */
public record IgateSettings(
        Login login,
        List<String> ports,
        List<String> transmit,
        List<Callsign> via,
        int maxHops,
        Duration heardWithin,
        int rate) {
    static final long DEFAULT_HEARD_WITHIN = 3_600_000;
    static final int DEFAULT_RATE = 6;

    private static final Pattern FLOOD = Pattern.compile("[A-Z]+[1-7]");

    public static IgateSettings defaults(Endpoint server, Callsign call) {
        return new IgateSettings(
                new Login(server, call, Login.passcodeOf(call), "0", ""),
                List.of(),
                List.of(),
                List.of(),
                0,
                Duration.ofMillis(DEFAULT_HEARD_WITHIN),
                DEFAULT_RATE);
    }

    public IgateSettings transmitting(List<String> onPorts, List<Callsign> path) {
        return new IgateSettings(login, ports, onPorts, path, reach(path), heardWithin, rate);
    }

    /** How many hops a path makes. */
    static int reach(List<Callsign> path) {
        return path.stream()
                .mapToInt(field -> isFlood(field) ? field.ssid() : 1)
                .sum();
    }

    /** Whether a path field is of the {@code WIDEn-N} kind. No callsign ends in a digit. */
    static boolean isFlood(Callsign field) {
        return FLOOD.matcher(field.base()).matches();
    }

    boolean listensOn(Port port) {
        return ports.isEmpty() || ports.contains(port.name());
    }
}

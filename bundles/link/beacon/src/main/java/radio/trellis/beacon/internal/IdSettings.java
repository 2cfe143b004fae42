package radio.trellis.beacon.internal;

import java.time.Duration;
import java.util.List;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Identity;

/**
 * The {@code [id]} section.
 *
 * @param ports none means every radio port
 */
public record IdSettings(Callsign nodeCall, List<String> ports, Duration every, Callsign to, String text) {
    static final long DEFAULT_EVERY = 600_000;
    static final String DEFAULT_TO = "ID";

    public static IdSettings defaults(Identity node) {
        return new IdSettings(
                node.call(),
                List.of(),
                Duration.ofMillis(DEFAULT_EVERY),
                Callsign.parse(DEFAULT_TO),
                defaultText(node));
    }

    static String defaultText(Identity node) {
        return node.call() + node.alias().map(alias -> " " + alias).orElse("");
    }

    boolean covers(Port port) {
        return !port.channel().isWire() && (ports.isEmpty() || ports.contains(port.name()));
    }
}

package radio.trellis.digipeater.internal;

import java.time.Duration;
import java.util.List;
import radio.trellis.api.port.Port;

/**
 * The {@code [digipeater]} section.
 *
 * @param ports none means every port
 * @param smart a connection that enters or leaves on one of these is acknowledged hop by hop
 * @param tunnel whether such a connection goes through NET/ROM if that knows its destination
 * @param maxDelay a frame that would wait longer than this for the air is dropped
 */
public record DigipeaterSettings(List<String> ports, List<String> smart, boolean tunnel, Duration maxDelay) {
    static final long DEFAULT_MAX_DELAY = 30_000;

    public static DigipeaterSettings defaults() {
        return new DigipeaterSettings(List.of(), List.of(), true, Duration.ofMillis(DEFAULT_MAX_DELAY));
    }

    public DigipeaterSettings withPorts(String... names) {
        return new DigipeaterSettings(List.of(names), smart, tunnel, maxDelay);
    }

    public DigipeaterSettings withSmart(String... names) {
        return new DigipeaterSettings(ports, List.of(names), tunnel, maxDelay);
    }

    boolean serves(Port port) {
        return ports.isEmpty() || ports.contains(port.name());
    }

    boolean isSmart(Port port) {
        return smart.contains(port.name());
    }
}

package radio.trellis.digipeater.internal;

import java.time.Duration;
import java.util.List;
import radio.trellis.api.port.Port;

/**
 * The {@code [digipeater]} section.
 *
 * @param ports none means every port
 * @param maxDelay a frame that would wait longer than this for the air is dropped
 */
public record DigipeaterSettings(List<String> ports, Duration maxDelay) {
    static final long DEFAULT_MAX_DELAY = 30_000;

    public static DigipeaterSettings defaults() {
        return new DigipeaterSettings(List.of(), Duration.ofMillis(DEFAULT_MAX_DELAY));
    }

    public DigipeaterSettings withPorts(String... names) {
        return new DigipeaterSettings(List.of(names), maxDelay);
    }

    boolean serves(Port port) {
        return ports.isEmpty() || ports.contains(port.name());
    }
}

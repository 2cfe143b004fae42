package radio.trellis.beacon.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.port.Port;

/**
 * A {@code [beacon NAME]} section.
 *
 * @param ports where it is sent
 * @param call empty for each port's own
 * @param delay from the start to the first beacon
 * @param igate whether it also goes to APRS-IS
 */
public record BeaconSettings(
        Predicate<Port> ports,
        Optional<Callsign> call,
        Callsign to,
        List<Callsign> via,
        Content content,
        Duration every,
        Duration delay,
        boolean igate) {
    static final long DEFAULT_EVERY = 1_800_000;
    static final long DEFAULT_DELAY = 10_000;
    static final Callsign TEXT_DESTINATION = Callsign.parse("BEACON");

    /** The information field of a beacon. */
    @FunctionalInterface
    public interface Content {
        Bytes at(Instant time);
    }

    public static BeaconSettings defaults(String text) {
        return new BeaconSettings(
                port -> true,
                Optional.empty(),
                TEXT_DESTINATION,
                List.of(),
                time -> Bytes.utf8(text),
                Duration.ofMillis(DEFAULT_EVERY),
                Duration.ofMillis(DEFAULT_DELAY),
                false);
    }
}

package radio.trellis.core.internal.port;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import radio.trellis.api.common.Callsign;

/**
 * The keys that every {@code [port]} section has.
 *
 * @param bitrate empty leaves it to the driver
 */
public record PortSettings(
        int number,
        String driver,
        String description,
        Optional<Callsign> call,
        OptionalInt bitrate,
        Duration txDelay,
        boolean fullDuplex,
        boolean transmit) {}

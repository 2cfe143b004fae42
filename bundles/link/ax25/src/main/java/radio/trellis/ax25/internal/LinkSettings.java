package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;

/**
 * What the sysop has set for the links of one port.
 *
 * @param paclen the most information in a frame that is sent
 * @param window the most frames unacknowledged
 * @param retries how often a frame that needs an answer is sent before the link is given up
 * @param maxTransmit the longest that one transmission holds the channel
 * @param keepalive how long a link may be silent before it is polled
 * @param v22 whether version 2.2 is used at all
 * @param v20Peers stations that get SABM and no XID
 */
public record LinkSettings(
        int paclen,
        int window,
        int retries,
        Duration maxTransmit,
        boolean adaptivePaclen,
        Duration keepalive,
        boolean compress,
        boolean v22,
        Set<Callsign> v20Peers) {
    static final int PACLEN = 256;
    static final int WINDOW = 63;
    static final int RETRIES = 10;
    static final int MAX_TRANSMIT = 15_000;
    static final boolean ADAPTIVE_PACLEN = true;
    static final int KEEPALIVE = 300_000;
    static final boolean COMPRESS = false;
    static final boolean V22 = true;

    public static final LinkSettings DEFAULTS = new LinkSettings(
            PACLEN,
            WINDOW,
            RETRIES,
            Duration.ofMillis(MAX_TRANSMIT),
            ADAPTIVE_PACLEN,
            Duration.ofMillis(KEEPALIVE),
            COMPRESS,
            V22,
            Set.of());

    public LinkSettings {
        v20Peers = Set.copyOf(v20Peers);
    }

    /** A copy with the given attributes changed. Names and values are as Configuration Admin delivers them. */
    public LinkSettings with(Map<String, ?> changes) {
        return new LinkSettings(
                read(changes, "paclen", Integer::parseInt, paclen),
                read(changes, "window", Integer::parseInt, window),
                read(changes, "retries", Integer::parseInt, retries),
                read(changes, "maxTransmit", LinkSettings::millis, maxTransmit),
                read(changes, "adaptivePaclen", Boolean::parseBoolean, adaptivePaclen),
                read(changes, "keepalive", LinkSettings::millis, keepalive),
                read(changes, "compress", Boolean::parseBoolean, compress),
                read(changes, "v22", Boolean::parseBoolean, v22),
                changes.get("v20Peers") instanceof String[] calls
                        ? Stream.of(calls).map(Callsign::parse).collect(Collectors.toSet())
                        : v20Peers);
    }

    boolean allowsV22(Callsign station) {
        return v22 && !v20Peers.contains(station);
    }

    private static <T> T read(Map<String, ?> values, String name, Function<String, T> parser, T otherwise) {
        Object value = values.get(name);
        return value == null ? otherwise : parser.apply(value.toString());
    }

    private static Duration millis(String number) {
        return Duration.ofMillis(Long.parseLong(number));
    }
}

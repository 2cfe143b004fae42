package radio.trellis.aprs.internal.digipeat;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import radio.trellis.api.port.Port;

/**
 * The {@code [aprs]} section.
 *
 * @param ports none means every port
 * @param uiOnly if not, an alias is answered in frames of every kind
 * @param maxDelay a frame that would reach the air later than this after it was heard is dropped
 */
public record AprsSettings(
        List<String> ports,
        List<CrossBand> crossBand,
        PathRules rules,
        boolean uiOnly,
        Duration viscousDelay,
        Duration duplicateWindow,
        Duration maxDelay) {
    static final int DEFAULT_MAX_HOPS = 2;
    static final long DEFAULT_WINDOW = 30_000;
    static final long DEFAULT_MAX_DELAY = 15_000;

    /** What is repeated on one port also goes out on another. */
    public record CrossBand(String from, String to) {
        /** Reads {@code vhf>uhf}. */
        static CrossBand parse(String text) {
            String[] sides = text.toLowerCase(Locale.ROOT).split("-?>", -1);
            if (sides.length != 2 || sides[0].strip().equals(sides[1].strip())) {
                throw new IllegalArgumentException("'" + text + "' is not two different ports such as vhf>uhf");
            }
            return new CrossBand(sides[0].strip(), sides[1].strip());
        }
    }

    public static AprsSettings defaults() {
        return new AprsSettings(
                List.of(),
                List.of(),
                new PathRules(false, Map.of("WIDE", DEFAULT_MAX_HOPS), Map.of(), false, false),
                true,
                Duration.ZERO,
                Duration.ofMillis(DEFAULT_WINDOW),
                Duration.ofMillis(DEFAULT_MAX_DELAY));
    }

    boolean serves(Port port) {
        return ports.isEmpty() || ports.contains(port.name());
    }

    boolean leads(Port from, Port to) {
        return from.equals(to) || crossBand.contains(new CrossBand(from.name(), to.name()));
    }
}

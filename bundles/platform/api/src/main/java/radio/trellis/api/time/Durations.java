package radio.trellis.api.time;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as sysops write them: {@code 300ms}, {@code 1.5s}, {@code 1h 30m}. */
public final class Durations {
    private static final Pattern PART = Pattern.compile("\\s*(\\d{1,9}(?:\\.\\d{1,3})?)\\s*([a-z]+)\\s*");
    private static final long SECOND = 1000;
    private static final long MINUTE = 60 * SECOND;
    private static final long HOUR = 60 * MINUTE;
    private static final long DAY = 24 * HOUR;
    private static final long LONGEST = 3650 * DAY;
    private static final List<Map.Entry<String, Long>> UNITS = List.of(
            Map.entry("d", DAY),
            Map.entry("h", HOUR),
            Map.entry("m", MINUTE),
            Map.entry("s", SECOND),
            Map.entry("ms", 1L));

    private Durations() {}

    /**
     * Reads a duration. Only 0 may go without a unit.
     *
     * @throws IllegalArgumentException saying what a duration looks like
     */
    public static Duration parse(String text) {
        String typed = text.strip().toLowerCase(Locale.ROOT);
        if (typed.equals("0")) {
            return Duration.ZERO;
        }
        Matcher part = PART.matcher(typed);
        double millis = 0;
        do {
            long unit = part.lookingAt() ? unit(part.group(2)) : 0;
            if (unit == 0) {
                throw new IllegalArgumentException(
                        "'" + text + "' is not a duration: give a number and a unit, such as 300ms, 30s, 10m or 2h");
            }
            millis += Double.parseDouble(part.group(1)) * unit;
            part.region(part.end(), typed.length());
        } while (part.regionStart() < typed.length());
        if (millis > LONGEST) {
            throw new IllegalArgumentException("'" + text + "' is longer than the limit of ten years");
        }
        return Duration.ofMillis(Math.round(millis));
    }

    /** The largest unit that the duration fills, and the next one down: {@code 2h 5m}. */
    public static String format(Duration duration) {
        long rest = Math.max(0, duration.toMillis());
        StringJoiner text = new StringJoiner(" ").setEmptyValue("0s");
        int unitsLeft = 2;
        for (Map.Entry<String, Long> unit : UNITS) {
            long count = rest / unit.getValue();
            rest %= unit.getValue();
            if (count > 0 && unitsLeft > 0) {
                text.add(count + unit.getKey());
            }
            if (count > 0 || unitsLeft < 2) {
                unitsLeft--;
            }
        }
        return text.toString();
    }

    private static long unit(String name) {
        return switch (name) {
            case "ms", "msec" -> 1;
            case "s", "sec", "secs", "second", "seconds" -> SECOND;
            case "m", "min", "mins", "minute", "minutes" -> MINUTE;
            case "h", "hr", "hour", "hours" -> HOUR;
            case "d", "day", "days" -> DAY;
            default -> 0;
        };
    }
}

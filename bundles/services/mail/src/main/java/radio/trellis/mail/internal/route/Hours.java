package radio.trellis.mail.internal.route;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The times of day, in UTC, at which a route may be called: {@code 22-6} or {@code 08:30-09:15}. None means always. */
public final class Hours {
    public static final Hours ALWAYS = new Hours(List.of());

    private static final String TIME = "([01]?\\d|2[0-4])(?::([0-5]\\d))?";
    private static final Pattern TYPED = Pattern.compile(TIME + "\\s*-\\s*" + TIME);
    private static final int DAY = 24 * 60 * 60;

    private record Span(int start, int length) {}

    private final List<Span> spans;

    private Hours(List<Span> spans) {
        this.spans = spans;
    }

    /** @throws IllegalArgumentException saying what a span looks like */
    public static Hours parse(List<String> texts) {
        return new Hours(texts.stream().map(Hours::span).toList());
    }

    /** Zero inside a span. */
    public Duration untilOpen(Instant now) {
        int second = LocalTime.ofInstant(now, ZoneOffset.UTC).toSecondOfDay();
        return Duration.ofSeconds(spans.stream()
                .mapToInt(span -> Math.floorMod(second - span.start, DAY) < span.length
                        ? 0
                        : Math.floorMod(span.start - second, DAY))
                .min()
                .orElse(0));
    }

    private static Span span(String text) {
        Matcher typed = TYPED.matcher(text.strip());
        if (!typed.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a span of UTC such as 22-6 or 08:30-09:15");
        }
        int start = seconds(typed.group(1), typed.group(2));
        return new Span(start, Math.floorMod(seconds(typed.group(3), typed.group(4)) - start - 1, DAY) + 1);
    }

    private static int seconds(String hour, @Nullable String minute) {
        return (Integer.parseInt(hour) * 60 + (minute == null ? 0 : Integer.parseInt(minute))) * 60;
    }
}

package radio.trellis.api.common;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A station's address: a callsign or an alias such as {@code WIDE2}, and its SSID.
 *
 * @param base one to six capital letters or digits; a hidden node's alias starts with {@code #}
 * @param ssid from 0 to 15
 */
public record Callsign(String base, int ssid) implements Comparable<Callsign> {
    public static final int MAX_LENGTH = 6;
    public static final int MAX_SSID = 15;

    private static final Pattern TYPED = Pattern.compile("(#[A-Za-z0-9]{1,5}|[A-Za-z0-9]{1,6})(?:-(1[0-5]|0?[0-9]))?");
    private static final Set<String> PLACEHOLDERS = Set.of("N0CALL", "NOCALL", "MYCALL");

    public Callsign {
        if (!isBase(base) || ssid < 0 || ssid > MAX_SSID) {
            throw new IllegalArgumentException("a callsign has up to six letters and digits, and an SSID from 0 to 15");
        }
    }

    /**
     * Reads {@code N0NOD} or {@code n0nod-7}.
     *
     * @throws IllegalArgumentException saying what a callsign looks like
     */
    public static Callsign parse(String text) {
        return tryParse(text)
                .orElseThrow(() -> new IllegalArgumentException("'" + text
                        + "' is not a callsign: use up to six letters and digits, then -1 to -15 if needed"));
    }

    public static Optional<Callsign> tryParse(String text) {
        Matcher typed = TYPED.matcher(text.strip());
        if (!typed.matches()) {
            return Optional.empty();
        }
        int ssid = typed.group(2) == null ? 0 : Integer.parseInt(typed.group(2));
        return Optional.of(new Callsign(typed.group(1).toUpperCase(Locale.ROOT), ssid));
    }

    public Callsign withSsid(int newSsid) {
        return new Callsign(base, newSsid);
    }

    /** Whether this is what sample configurations hold in place of a real callsign. */
    public boolean isPlaceholder() {
        return PLACEHOLDERS.contains(base);
    }

    @Override
    public int compareTo(Callsign other) {
        int byBase = base.compareTo(other.base);
        return byBase != 0 ? byBase : Integer.compare(ssid, other.ssid);
    }

    // Written out because every frame compares callsigns, and a record's own versions go through method handles.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Callsign call && ssid == call.ssid && base.equals(call.base);
    }

    @Override
    public int hashCode() {
        return 31 * base.hashCode() + ssid;
    }

    @Override
    public String toString() {
        return ssid == 0 ? base : base + "-" + ssid;
    }

    private static boolean isBase(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean hiddenMark = c == '#' && i == 0 && text.length() > 1;
            if (!(c >= 'A' && c <= 'Z') && !(c >= '0' && c <= '9') && !hiddenMark) {
                return false;
            }
        }
        return !text.isEmpty() && text.length() <= MAX_LENGTH;
    }
}

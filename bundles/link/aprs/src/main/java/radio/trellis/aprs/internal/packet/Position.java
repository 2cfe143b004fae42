package radio.trellis.aprs.internal.packet;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.MalformedException;

/**
 * A position report, in any of its three encodings.
 *
 * @param symbol the table or overlay, then the code
 * @param details course, speed and the like, each in words
 */
record Position(double latitude, double longitude, String symbol, List<String> details, String comment) {
    static final int BASE_91_ZERO = 33;

    private static final Pattern PLAIN = Pattern.compile(
            "(\\d\\d)([0-5 ][\\d ]\\.[\\d ]{2})([NSns])(.)(\\d{3})([0-5 ][\\d ]\\.[\\d ]{2})([EWew])(.)(.*)",
            Pattern.DOTALL);
    private static final Pattern COMPRESSED =
            Pattern.compile("([/\\\\A-Za-j])([!-{]{4})([!-{]{4})(.)(.)(.)(.)(.*)", Pattern.DOTALL);
    private static final Pattern COURSE_AND_SPEED = Pattern.compile("(\\d{3})/(\\d{3})");
    private static final Pattern ALTITUDE = Pattern.compile("/A=(\\d{6}|-\\d{5})");
    private static final char WEATHER = '_';
    private static final double LATITUDE_UNITS = 380_926;
    private static final double LONGITUDE_UNITS = 190_463;
    private static final int FIX_SOURCE_MASK = 0x18;
    private static final int FIX_WITH_ALTITUDE = 0x10;

    /** Reads from where the latitude, or a compressed position's table, begins. */
    static Position parse(String text) throws MalformedException {
        Matcher plain = PLAIN.matcher(text);
        if (plain.matches()) {
            return plain(plain).onEarth();
        }
        Matcher compressed = COMPRESSED.matcher(text);
        if (compressed.matches()) {
            return compressed(compressed).onEarth();
        }
        throw new MalformedException("an APRS position is cut short or not in digits");
    }

    static int base91(String digits) {
        return digits.chars().reduce(0, (value, digit) -> value * 91 + digit - BASE_91_ZERO);
    }

    static String motion(String symbol, int degrees, long knots) {
        return (symbol.charAt(1) == WEATHER ? "wind from " : "course ") + degrees + " at " + knots + " kn";
    }

    Position onEarth() throws MalformedException {
        if (Math.abs(latitude) > 90 || Math.abs(longitude) > 180) {
            throw new MalformedException("an APRS position is off the globe");
        }
        return this;
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ")
                .add(angle(latitude, "NS") + " " + angle(longitude, "EW"))
                .add("symbol " + symbol);
        details.forEach(text::add);
        return comment.isBlank() ? text.toString() : text + ": " + comment.strip();
    }

    private static Position plain(Matcher plain) {
        String symbol = plain.group(4) + plain.group(8);
        List<String> details = new ArrayList<>();
        String comment = plain.group(9);
        Matcher motion = COURSE_AND_SPEED.matcher(comment);
        if (motion.lookingAt()) {
            details.add(motion(symbol, Integer.parseInt(motion.group(1)), Integer.parseInt(motion.group(2))));
            comment = comment.substring(motion.end());
        }
        comment = takeAltitude(comment, details);
        return new Position(degrees(plain, 1), degrees(plain, 5), symbol, details, comment);
    }

    /** A station hides its exact place by sending spaces for the last digits. */
    private static double degrees(Matcher plain, int group) {
        double degrees = Integer.parseInt(plain.group(group))
                + Double.parseDouble(plain.group(group + 1).replace(' ', '0')) / 60;
        return "SWsw".contains(plain.group(group + 2)) ? -degrees : degrees;
    }

    private static Position compressed(Matcher compressed) {
        char table = compressed.group(1).charAt(0);
        // An overlay digit is sent as a to j, since a digit here would start a plain position.
        String symbol = (table >= 'a' ? (char) (table - 'a' + '0') : table) + compressed.group(4);
        int first = base91(compressed.group(5));
        int second = base91(compressed.group(6));
        List<String> details = new ArrayList<>();
        if (first >= 0 && first <= 90 && second >= 0 && second <= 90) {
            if ((base91(compressed.group(7)) & FIX_SOURCE_MASK) == FIX_WITH_ALTITUDE) {
                details.add("altitude " + Math.round(Math.pow(1.002, first * 91 + second)) + " ft");
            } else if (first == 90) {
                details.add("range " + Math.round(2 * Math.pow(1.08, second)) + " mi");
            } else {
                details.add(motion(symbol, first * 4, Math.round(Math.pow(1.08, second) - 1)));
            }
        }
        String comment = takeAltitude(compressed.group(8), details);
        return new Position(
                90 - base91(compressed.group(2)) / LATITUDE_UNITS,
                base91(compressed.group(3)) / LONGITUDE_UNITS - 180,
                symbol,
                details,
                comment);
    }

    private static String takeAltitude(String comment, List<String> details) {
        Matcher altitude = ALTITUDE.matcher(comment);
        if (altitude.find()) {
            details.add("altitude " + Integer.parseInt(altitude.group(1)) + " ft");
        }
        return altitude.replaceFirst("");
    }

    private static String angle(double degrees, String hemispheres) {
        return String.format(Locale.ROOT, "%.4f%c", Math.abs(degrees), hemispheres.charAt(degrees < 0 ? 1 : 0));
    }
}

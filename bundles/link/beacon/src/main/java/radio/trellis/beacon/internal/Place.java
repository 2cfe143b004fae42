package radio.trellis.beacon.internal;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.position.Fix;

/**
 * A position and its map symbol, written as APRS position and object reports.
 *
 * @param symbol the table or overlay, then the code
 */
record Place(double latitude, double longitude, String symbol) {
    private static final Pattern ANGLE = Pattern.compile(
            "([-+]?)(\\d{1,3}(?:\\.\\d{1,15})?)(?:°?|[°^\\s]\\s*([0-5]?\\d(?:\\.\\d{1,15})?)'?)\\s*([NSEW]?)");
    private static final Pattern OBJECT_NAME = Pattern.compile("[!-~][ -~]{0,8}");
    private static final DateTimeFormatter DAY_HOUR_MINUTE =
            DateTimeFormatter.ofPattern("ddHHmm'z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    static double parseLatitude(String text) {
        return parseAngle(text, 90, "NS", "a latitude such as 49.0583, -33.86 or 49 03.50 N");
    }

    static double parseLongitude(String text) {
        return parseAngle(text, 180, "EW", "a longitude such as -72.0292, 151.2 or 72 01.75 W");
    }

    static String parseSymbol(String text) {
        if (!Fix.isSymbol(text)) {
            throw new IllegalArgumentException("'" + text
                    + "' is not a symbol: give the table (/, \\ or an overlay letter) and the code, such as /# or I&");
        }
        return text;
    }

    static String parseObjectName(String text) {
        if (!OBJECT_NAME.matcher(text).matches()) {
            throw new IllegalArgumentException("an object's name has up to nine ASCII characters");
        }
        return text;
    }

    String position() {
        return "!" + coordinates();
    }

    String object(String name, Instant time) {
        return String.format(Locale.ROOT, ";%-9s*%s%s", name, DAY_HOUR_MINUTE.format(time), coordinates());
    }

    private String coordinates() {
        return new Fix("", latitude, longitude, symbol, "").coordinates();
    }

    private static double parseAngle(String text, int limit, String hemispheres, String expected) {
        Matcher angle = ANGLE.matcher(text.strip().toUpperCase(Locale.ROOT));
        if (angle.matches()) {
            String hemisphere = angle.group(4);
            double minutes = angle.group(3) == null ? 0 : Double.parseDouble(angle.group(3));
            double degrees = Double.parseDouble(angle.group(2)) + minutes / 60;
            boolean signedOnce = hemisphere.isEmpty() || (angle.group(1).isEmpty() && hemispheres.contains(hemisphere));
            if (signedOnce && degrees <= limit) {
                return angle.group(1).equals("-") || hemisphere.equals(hemispheres.substring(1)) ? -degrees : degrees;
            }
        }
        throw new IllegalArgumentException("'" + text + "' is not " + expected);
    }
}

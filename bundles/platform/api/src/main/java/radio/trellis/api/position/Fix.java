package radio.trellis.api.position;

import java.util.Locale;

/**
 * Where a station says that it is. Its text may come from the air: see {@code AirText}.
 *
 * @param latitude in degrees north
 * @param longitude in degrees east
 * @param symbol APRS's two characters: the table or overlay, then the code
 */
public record Fix(String station, double latitude, double longitude, String symbol, String comment) {
    /** The symbol of a station that gives none. */
    public static final String DOT = "//";

    private static final int HUNDREDTHS_IN_DEGREE = 6000;

    public Fix {
        if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
            throw new IllegalArgumentException("a latitude is from -90 to 90, and a longitude from -180 to 180");
        }
        if (symbol.length() != 2) {
            throw new IllegalArgumentException("a symbol has two characters");
        }
    }

    /** Whether APRS has such a symbol. */
    public static boolean isSymbol(String text) {
        return text.matches("[/\\\\A-Z0-9][!-~]");
    }

    /** As an uncompressed APRS report gives it, such as {@code 4903.50N/07201.75W-}. A damaged symbol becomes a dot. */
    public String coordinates() {
        String shown = isSymbol(symbol) ? symbol : DOT;
        return angle(latitude, "%02d", "NS") + shown.charAt(0) + angle(longitude, "%03d", "EW") + shown.charAt(1);
    }

    /** Rounds before splitting, so that 59.999 minutes carries into the degree. */
    private static String angle(double degrees, String degreeFormat, String hemispheres) {
        long hundredths = Math.round(Math.abs(degrees) * HUNDREDTHS_IN_DEGREE);
        long minutes = hundredths % HUNDREDTHS_IN_DEGREE;
        return String.format(Locale.ROOT, degreeFormat, hundredths / HUNDREDTHS_IN_DEGREE)
                + String.format(Locale.ROOT, "%02d.%02d", minutes / 100, minutes % 100)
                + hemispheres.charAt(degrees < 0 ? 1 : 0);
    }
}

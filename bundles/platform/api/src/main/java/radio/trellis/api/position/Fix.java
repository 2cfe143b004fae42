package radio.trellis.api.position;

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

    public Fix {
        if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
            throw new IllegalArgumentException("a latitude is from -90 to 90, and a longitude from -180 to 180");
        }
        if (symbol.length() != 2) {
            throw new IllegalArgumentException("a symbol has two characters");
        }
    }
}

package radio.trellis.dstar.internal.wire;

import java.util.Locale;
import java.util.regex.Pattern;

/** D-STAR's callsign fields: eight characters padded with spaces, with any module letter in the last place. */
public final class Calls {
    public static final int LENGTH = 8;
    public static final String CQ = "CQCQCQ  ";
    public static final char GATEWAY = 'G';
    public static final char NO_MODULE = ' ';

    private static final Pattern STATION = Pattern.compile("[A-Z0-9][A-Z0-9 /-]{7}");
    private static final Pattern BASE = Pattern.compile("[A-Z0-9]{3,7}");

    private Calls() {}

    public static String pad(String text, int length) {
        return (text + " ".repeat(length)).substring(0, length);
    }

    public static String field(String call, char module) {
        return pad(call, LENGTH - 1) + module;
    }

    public static char module(String field) {
        return field.charAt(LENGTH - 1);
    }

    /** The callsign alone, with no module or suffix. */
    public static String base(String field) {
        return pad(field, LENGTH - 1).split("[ /\\x00-]", -1)[0];
    }

    public static boolean isStation(String field) {
        return STATION.matcher(field).matches();
    }

    public static boolean isBase(String call) {
        return BASE.matcher(call).matches();
    }

    /** Reads a callsign that a sysop typed. */
    public static String parse(String typed) {
        String call = typed.strip().toUpperCase(Locale.ROOT);
        if (!isBase(call)) {
            throw new IllegalArgumentException("'" + typed + "' is not a D-STAR callsign: 3 to 7 letters and digits");
        }
        return call;
    }

    /** Reads a module's letter that a sysop typed. */
    public static char parseModule(String typed) {
        String letter = typed.strip().toUpperCase(Locale.ROOT);
        if (!letter.matches("[A-FH-Z]")) {
            throw new IllegalArgumentException("'" + typed + "' is not a module: one letter, other than G");
        }
        return letter.charAt(0);
    }
}

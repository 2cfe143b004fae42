package radio.trellis.drats.internal.position;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Fcs;
import radio.trellis.api.position.AprsPositions;
import radio.trellis.api.position.Fix;
import radio.trellis.drats.internal.wire.Classic;

/** The position sentences of D-STAR radios: GPS-A, and NMEA with a callsign and perhaps a DPRS comment. */
public final class Sentences {
    private static final Pattern GPS_A = Pattern.compile(
            "\\$\\$CRC(\\p{XDigit}{4}),(([\\w /-]{1,32})>([\\w-]{1,9}),[ -9;-~]{0,80}:([ -~]{0,300})\r)\n?");
    private static final Pattern NMEA =
            Pattern.compile("((?:\\$GP[ -)+-~]{1,104}\\*\\p{XDigit}{2}\r?\n?){1,2})([\\w /-]{8}),([ -~]{0,20})\r?\n?");
    private static final Pattern NMEA_LINE = Pattern.compile("\\$([^*]+)\\*(\\p{XDigit}{2})");

    /** Quirk: D-RATS does not pad the degrees with zeros, nor perhaps the minutes' fraction. */
    private static final Pattern NMEA_PLACE =
            Pattern.compile("GP(?:GGA,[^,]*|RMC,[^,]*,A),(\\d{1,4}\\.\\d+),([NS]),(\\d{1,5}\\.\\d+),([EW]),(?!0,).*");

    private static final Pattern DPRS = Pattern.compile("(([A-Z][A-Z0-9])(.).(.*))\\*(\\p{XDigit}{1,2}) *");

    /** The runs of APRS symbols: a DPRS code's first letter in each table, its second letters, the first symbol. */
    private static final List<String> SYMBOL_RUNS =
            List.of("BOBP!", "PA090", "MNRX:", "PAAZA", "HDSX[", "LSAZa", "JQ14{");

    private Sentences() {}

    /** Refuses text that is no sentence, or has been damaged. */
    public static void check(String text) throws MalformedException {
        if (text.contains(Classic.START) || text.contains(Classic.END)) {
            throw new MalformedException("a position holds a frame's marker");
        }
        Matcher gpsA = GPS_A.matcher(text);
        Matcher nmea = NMEA.matcher(text);
        boolean sound;
        if (gpsA.matches()) {
            sound = Fcs.of(Bytes.latin1(gpsA.group(2))) == Integer.parseInt(gpsA.group(1), 16);
        } else if (nmea.matches()) {
            sound = NMEA_LINE
                    .matcher(nmea.group(1))
                    .results()
                    .allMatch(line -> xor(line.group(1)) == Integer.parseInt(line.group(2), 16));
        } else {
            throw new MalformedException("a position is neither GPS-A nor NMEA");
        }
        if (!sound) {
            throw new MalformedException("a position has the wrong checksum");
        }
    }

    /** Empty if the receiver has no fix, or if this is GPS-A and nothing can read the APRS in it. */
    public static Optional<Fix> read(String text, Optional<AprsPositions> aprs) throws MalformedException {
        check(text);
        Matcher nmea = NMEA.matcher(text);
        if (nmea.matches()) {
            return nmea(nmea.group(1), nmea.group(2), nmea.group(3));
        }
        Matcher gpsA = GPS_A.matcher(text);
        return gpsA.matches() && aprs.isPresent()
                ? aprs.get().read(gpsA.group(3).strip(), gpsA.group(4), Bytes.latin1(gpsA.group(5)))
                : Optional.empty();
    }

    public static String gpsA(Fix fix, AprsPositions aprs) {
        // Quirk: D-RATS refuses a report with a colon in it.
        String report = aprs.write(fix).toLatin1().replaceAll("(?<=.{20})[:\\[]", " ");
        String checked = fix.station().replace(' ', '-') + ">APRATS,DSTAR*:" + report + "\r";
        return String.format(Locale.ROOT, "$$CRC%04X,%s\n", Fcs.of(Bytes.latin1(checked)), checked);
    }

    private static Optional<Fix> nmea(String lines, String station, String comment) throws MalformedException {
        Optional<Matcher> found = NMEA_LINE
                .matcher(lines)
                .results()
                .map(line -> NMEA_PLACE.matcher(line.group(1)))
                .filter(Matcher::matches)
                .findFirst();
        if (found.isEmpty() || station.isBlank()) {
            return Optional.empty();
        }
        Matcher place = found.get();
        Matcher dprs = DPRS.matcher(comment);
        boolean coded = dprs.matches() && xor(station + "," + dprs.group(1)) == Integer.parseInt(dprs.group(5), 16);
        try {
            return Optional.of(new Fix(
                    station.strip(),
                    degrees(place.group(1), place.group(2)),
                    degrees(place.group(3), place.group(4)),
                    coded ? symbol(dprs.group(2), dprs.group(3).charAt(0)) : Fix.DOT,
                    (coded ? dprs.group(4) : comment).strip()));
        } catch (IllegalArgumentException e) {
            throw new MalformedException("an NMEA position is off the globe");
        }
    }

    private static double degrees(String digits, String hemisphere) {
        double number = Double.parseDouble(digits);
        double degrees = Math.floor(number / 100) + (number % 100) / 60;
        return "SW".contains(hemisphere) ? -degrees : degrees;
    }

    private static String symbol(String code, char overlay) {
        for (String run : SYMBOL_RUNS) {
            int table = run.substring(0, 2).indexOf(code.charAt(0));
            if (table >= 0 && code.charAt(1) >= run.charAt(2) && code.charAt(1) <= run.charAt(3)) {
                char alternate = Character.isLetterOrDigit(overlay) ? overlay : '\\';
                return "" + (table == 0 ? '/' : alternate) + (char) (run.charAt(4) + code.charAt(1) - run.charAt(2));
            }
        }
        return Fix.DOT;
    }

    private static int xor(String text) {
        return text.chars().reduce(0, (sum, letter) -> sum ^ letter);
    }
}

package radio.trellis.aprs.internal.packet;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.MalformedException;

/** The Mic-E encoding, which puts the latitude, three flags and a status in the six letters of the destination. */
final class MicE {
    private static final Pattern DESTINATION = Pattern.compile("[0-9A-LP-Z]{3}[0-9LP-Z]{3}(-\\d+)?");

    /** A radio may put a character that names its make before the altitude. */
    private static final Pattern ALTITUDE = Pattern.compile("[>\\]`']?(?:([!-{]{3})})?");

    private static final List<String> STATUS =
            List.of("EMERGENCY", "priority", "special", "committed", "returning", "in service", "en route", "off duty");
    private static final int LENGTH = 9;
    private static final int OFFSET = 28;
    private static final int SEA_LEVEL = 10_000;

    private MicE() {}

    static boolean isDestination(String destination) {
        return DESTINATION.matcher(destination).matches();
    }

    static Position parse(String destination, String information) throws MalformedException {
        if (information.length() < LENGTH
                || information.substring(1, 7).chars().anyMatch(octet -> octet < OFFSET || octet > 0x7F)) {
            throw new MalformedException("a Mic-E position is cut short or out of range");
        }
        String symbol = "" + information.charAt(8) + information.charAt(7);
        int shared = value(information, 5);
        int knots = (value(information, 4) * 10 + shared / 10) % 800;
        int course = (shared % 10 * 100 + value(information, 6)) % 400;
        List<String> details = new ArrayList<>(List.of(Position.motion(symbol, course, knots)));
        Matcher altitude = ALTITUDE.matcher(information).region(LENGTH, information.length());
        if (altitude.lookingAt() && altitude.group(1) != null) {
            details.add("altitude " + (Position.base91(altitude.group(1)) - SEA_LEVEL) + " m");
        }
        details.add(status(destination));
        return new Position(
                        latitude(destination),
                        longitude(destination, information),
                        symbol,
                        details,
                        information.substring(altitude.end()))
                .onEarth();
    }

    private static double latitude(String destination) {
        int digits = destination.substring(0, 6).chars().reduce(0, (value, letter) -> value * 10 + digit(letter));
        int wholeDegrees = digits / 10_000;
        double degrees = wholeDegrees + digits % 10_000 / 6000.0;
        return isSet(destination, 3) ? degrees : -degrees;
    }

    private static double longitude(String destination, String information) {
        int whole = value(information, 1) + (isSet(destination, 4) ? 100 : 0);
        if (whole >= 190) {
            whole -= 190;
        } else if (whole >= 180) {
            whole -= 80;
        }
        double degrees = whole + (value(information, 2) % 60 + value(information, 3) / 100.0) / 60;
        return isSet(destination, 5) ? -degrees : degrees;
    }

    private static String status(String destination) {
        int bits = 0;
        boolean custom = false;
        for (int i = 0; i < 3; i++) {
            char letter = destination.charAt(i);
            boolean customBit = letter >= 'A' && letter <= 'K';
            custom |= customBit;
            bits = bits * 2 + (customBit || isSet(destination, i) ? 1 : 0);
        }
        return custom ? "custom status " + (7 - bits) : STATUS.get(bits);
    }

    /** K, L and Z hide a digit. */
    private static int digit(int letter) {
        int zero = letter >= 'P' ? 'P' : letter >= 'A' ? 'A' : '0';
        return letter - zero > 9 ? 0 : letter - zero;
    }

    private static boolean isSet(String destination, int index) {
        return destination.charAt(index) >= 'P';
    }

    private static int value(String information, int index) {
        return information.charAt(index) - OFFSET;
    }
}

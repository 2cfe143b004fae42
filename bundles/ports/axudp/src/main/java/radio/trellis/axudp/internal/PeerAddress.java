package radio.trellis.axudp.internal;

import java.util.regex.Pattern;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;

/** An item of the {@code peers} key: {@code N0FAR-7@far.example.org:10093}. */
public record PeerAddress(Callsign call, Endpoint endpoint) {
    private static final Pattern NUMERIC_HOST = Pattern.compile("((25[0-5]|2[0-4]\\d|1?\\d?\\d)(\\.(?!$)|$)){4}|.*:.*");

    /** Reads an item, or throws IllegalArgumentException saying what one looks like. */
    public static PeerAddress parse(String text) {
        int at = text.indexOf('@');
        if (at < 0) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not CALL@host:port, such as N0FAR-7@192.168.1.20:10093");
        }
        return new PeerAddress(Callsign.parse(text.substring(0, at)), Endpoint.parse(text.substring(at + 1)));
    }

    /** Whether an endpoint can be resolved with no name look-up. */
    static boolean isNumeric(Endpoint endpoint) {
        return NUMERIC_HOST.matcher(endpoint.host()).matches();
    }
}

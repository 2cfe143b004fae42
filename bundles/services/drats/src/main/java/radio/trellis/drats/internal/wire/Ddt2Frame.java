package radio.trellis.drats.internal.wire;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.text.AirText;

/**
 * One D-RATS frame, however it travels.
 *
 * @param source a station's name: up to eight characters, which need not be a callsign
 * @param session as the receiver knows it
 * @param type its meaning depends on the session
 * @param body after inflation
 */
public record Ddt2Frame(String source, String destination, int session, int type, int sequence, Bytes body) {
    public static final String EVERYONE = "CQCQCQ";
    public static final int NAME_LENGTH = 8;

    public static final int CONTROL = 0;
    public static final int CHAT = 1;
    public static final int RPC = 2;

    private static final String WARM_UP_NAME = "!";
    private static final int WARM_UP_TYPE = 254;

    /** What a radio may clip while it keys up. */
    public static final Ddt2Frame WARM_UP =
            new Ddt2Frame(WARM_UP_NAME, WARM_UP_NAME, CONTROL, WARM_UP_TYPE, 0, Bytes.latin1("\1".repeat(16)));

    /** A position sentence, which travels as bare text between frames. */
    public static Ddt2Frame sentence(String text) {
        return new Ddt2Frame(EVERYONE, EVERYONE, CHAT, 0, 0, Bytes.latin1(text));
    }

    /**
     * Reads a station's name as a sysop types it.
     *
     * @throws IllegalArgumentException saying what one looks like
     */
    public static String parseName(String typed) {
        String name = typed.strip().toUpperCase(Locale.ROOT);
        if (!name.matches("[A-Z0-9][A-Z0-9 /_-]{0,7}")) {
            throw new IllegalArgumentException(
                    "'" + AirText.display(typed) + "' is not a D-RATS station: use up to eight letters and digits");
        }
        return name;
    }

    public boolean isSentence() {
        return source.equals(EVERYONE);
    }

    public boolean isWarmUp() {
        return destination.equals(WARM_UP_NAME);
    }

    public boolean isBroadcast() {
        return destination.equals(EVERYONE);
    }

    /** The body as UTF-8, with a substitute for each byte that is not. */
    public String text() {
        return new String(body.toArray(), StandardCharsets.UTF_8);
    }
}

package radio.trellis.soak.script;

import java.util.Arrays;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.text.AirText;

/** Something arrived, and was not what had been sent. No trouble excuses that. */
public final class Damage extends AssertionError {
    private static final long serialVersionUID = 1L;

    public Damage(String message) {
        super(message);
    }

    /** Throws unless two texts, of a byte a character, are the same. */
    public static void check(String what, String sent, String arrived) {
        int at = Arrays.mismatch(sent.toCharArray(), arrived.toCharArray());
        if (at >= 0) {
            throw new Damage("%s differs at byte %d of %d: sent %s, got %s"
                    .formatted(what, at, sent.length(), excerpt(sent, at), excerpt(arrived, at)));
        }
    }

    private static String excerpt(String text, int from) {
        return "'" + AirText.display(Bytes.latin1(text.substring(from, Math.min(text.length(), from + 40)))) + "'";
    }
}

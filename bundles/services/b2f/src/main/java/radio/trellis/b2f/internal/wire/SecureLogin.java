package radio.trellis.b2f.internal.wire;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Locale;
import radio.trellis.api.common.Bytes;

/** Winlink's challenge and response. */
public final class SecureLogin {
    private static final int EIGHT_DIGITS = 100_000_000;
    private static final Bytes SALT = Bytes.hex("4dc565cebef95dc833f35ded475eef8a446c46b9e189d910337ac130c2c3c6af"
            + "aca946543d3e68ba72343da84281c0d0bbf9e8c12971292df0101de4d0e43d14");

    private SecureLogin() {}

    public static String newChallenge() {
        return digits(new SecureRandom().nextInt(EIGHT_DIGITS));
    }

    public static String response(String challenge, String password) {
        try {
            byte[] digest = MessageDigest.getInstance("MD5")
                    .digest(Bytes.utf8(challenge + password).concat(SALT).toArray());
            return digits(ByteBuffer.wrap(digest).order(ByteOrder.LITTLE_ENDIAN).getInt() & 0x3FFF_FFFF);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has MD5", e);
        }
    }

    private static String digits(int value) {
        return String.format(Locale.ROOT, "%08d", value % EIGHT_DIGITS);
    }
}

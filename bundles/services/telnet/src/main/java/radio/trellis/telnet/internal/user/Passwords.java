package radio.trellis.telnet.internal.user;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** A stored password is plain text, or {@code pbkdf2-sha512:ROUNDS:SALT:HASH} with the last two in Base64. */
final class Passwords {
    /** A compromise for a Raspberry Pi. Each hash names its own, so this can be raised. */
    private static final int ROUNDS = 100_000;

    private static final String FAMILY = "pbkdf2";
    private static final Pattern HASH =
            Pattern.compile("pbkdf2-sha512:([1-9]\\d{0,5}):([A-Za-z0-9+/]{22}):([A-Za-z0-9+/]{43})");
    private static final int SALT_BYTES = 16;
    private static final int HASH_BITS = 256;

    private Passwords() {}

    /** Whether it is meant as a hash. A damaged one must not pass for a plain password. */
    static boolean isHash(String stored) {
        return stored.startsWith(FAMILY);
    }

    static boolean isUsable(String stored) {
        return isHash(stored) ? HASH.matcher(stored).matches() : !stored.isEmpty();
    }

    static String hash(String password) {
        byte[] salt = randomBytes(SALT_BYTES);
        Base64.Encoder text = Base64.getEncoder().withoutPadding();
        return "pbkdf2-sha512:" + ROUNDS + ":" + text.encodeToString(salt) + ":"
                + text.encodeToString(derive(password, salt, ROUNDS));
    }

    static boolean matches(String stored, String password) {
        if (!isHash(stored)) {
            return !stored.isEmpty()
                    && MessageDigest.isEqual(
                            password.getBytes(StandardCharsets.UTF_8), stored.getBytes(StandardCharsets.UTF_8));
        }
        Matcher hash = HASH.matcher(stored);
        Base64.Decoder bytes = Base64.getDecoder();
        return hash.matches()
                && MessageDigest.isEqual(
                        derive(password, bytes.decode(hash.group(2)), Integer.parseInt(hash.group(1))),
                        bytes.decode(hash.group(3)));
    }

    /** 64 random bits. */
    static String invent() {
        return HexFormat.of().formatHex(randomBytes(Long.BYTES));
    }

    private static byte[] randomBytes(int count) {
        byte[] bytes = new byte[count];
        new SecureRandom().nextBytes(bytes);
        return bytes;
    }

    private static byte[] derive(String password, byte[] salt, int rounds) {
        try {
            return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA512")
                    .generateSecret(new PBEKeySpec(password.toCharArray(), salt, rounds, HASH_BITS))
                    .getEncoded();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java has no PBKDF2", e);
        }
    }
}

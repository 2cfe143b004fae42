package radio.trellis.dstar.internal.control;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;

/** What enrolment gives a member: the fingerprint of the reflector's certificate, and the member's own secret. */
public record Ticket(String fingerprint, String secret) {
    private static final Pattern TYPED = Pattern.compile("1\\.([0-9a-f]{64})\\.([0-9a-f]{32})");
    private static final SecureRandom RANDOM = new SecureRandom();

    public static Ticket parse(String text) {
        Matcher typed = TYPED.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!typed.matches()) {
            throw new IllegalArgumentException("this is not a whole ticket as dstar:enrol prints it");
        }
        return new Ticket(typed.group(1), typed.group(2));
    }

    /** 128 bits that nobody can guess, in hexadecimal. */
    public static String random() {
        byte[] bytes = new byte[16];
        RANDOM.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }

    /** All that a reflector keeps of a secret. */
    public static String digest(String secret) {
        return sha256(Bytes.latin1(secret).toArray()).substring(0, 32);
    }

    static String sha256(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this Java has no SHA-256", e);
        }
    }

    public String text() {
        return "1." + fingerprint + "." + secret;
    }

    @Override
    public String toString() {
        return "a ticket for " + fingerprint;
    }
}

package radio.trellis.agwpe.internal.wire;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.config.Section;

/** The user and password of a {@code P} frame. */
public final class Login {
    private static final int FIELD = 255;

    private final Bytes data;

    private Login(Bytes user, Bytes password) {
        this.data = Bytes.copyOf(Arrays.copyOf(user.toArray(), FIELD))
                .concat(Bytes.copyOf(Arrays.copyOf(password.toArray(), FIELD)));
    }

    /** From the {@code user} and {@code password} keys; empty if there is no password. */
    public static Optional<Login> of(String user, String password) {
        return password.isEmpty() ? Optional.empty() : Optional.of(new Login(Bytes.utf8(user), Bytes.utf8(password)));
    }

    /** For a {@code SectionCheck}: the two keys come together, and fit their fields. */
    public static void check(Section section) {
        for (String key : List.of("user", "password")) {
            String other = key.equals("user") ? "password" : "user";
            if (Bytes.utf8(section.value(key).orElse("")).length() >= FIELD) {
                section.reject(key, "AGWPE allows at most " + (FIELD - 1) + " bytes");
            }
            if (!section.value(key).orElse("").isEmpty()
                    && section.value(other).orElse("").isEmpty()) {
                section.reject(key, "a login needs '" + other + "' too");
            }
        }
    }

    /** Tells one login from another in saved state, which then need not hold the password. */
    public static Bytes fingerprint(Optional<Login> login) {
        try {
            return login.isEmpty()
                    ? Bytes.EMPTY
                    : Bytes.copyOf(MessageDigest.getInstance("SHA-256")
                            .digest(login.get().data.toArray()));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    public AgwFrame toFrame() {
        return AgwFrame.of(0, 'P', data);
    }

    public boolean matches(AgwFrame frame) {
        Bytes given = Bytes.copyOf(Arrays.copyOf(frame.data().toArray(), 2 * FIELD));
        Login offered = new Login(
                Bytes.latin1(AgwFrame.text(given, 0, FIELD)), Bytes.latin1(AgwFrame.text(given, FIELD, FIELD)));
        return MessageDigest.isEqual(offered.data.toArray(), data.toArray());
    }
}

package radio.trellis.telnet.internal.user;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class PasswordsTest {
    /** Made by Python's hashlib.pbkdf2_hmac from "s\u00e9same" in UTF-8. */
    private static final String FOREIGN =
            "pbkdf2-sha512:1000:MDEyMzQ1Njc4OWFiY2RlZg:nx37+AUkhACL0nwDNRkKGNi6K4VlrV8mwHLxHy2U7cY";

    @Test
    void readsAHashMadeElsewhere() {
        assertTrue(Passwords.matches(FOREIGN, "s\u00e9same"));
        assertFalse(Passwords.matches(FOREIGN, "sesame"));
        assertFalse(Passwords.matches(FOREIGN, ""));
    }

    @Test
    void aHashIsNotItselfThePassword() {
        String cut = FOREIGN.substring(0, FOREIGN.length() - 1);
        assertFalse(Passwords.matches(FOREIGN, FOREIGN));
        assertFalse(Passwords.matches(cut, cut));
        assertFalse(Passwords.isUsable(cut));
    }

    @Test
    void hashesAreSalted() {
        String hash = Passwords.hash("secret");
        assertTrue(Passwords.matches(hash, "secret"));
        assertNotEquals(hash, Passwords.hash("secret"));
    }
}

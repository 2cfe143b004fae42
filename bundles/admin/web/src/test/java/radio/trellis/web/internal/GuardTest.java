package radio.trellis.web.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class GuardTest {
    private final Guard guard = new Guard(List.of("Hill.example"));

    @Test
    void answersToAddressesAndListedNames() {
        for (String host : List.of("127.0.0.1:8080", "[::1]:8080", "192.0.2.7", "LOCALHOST:80", "hill.example:443")) {
            guard.check(host, Optional.of("https://" + host));
        }
        for (String host : List.of("", "other.example", "127.0.0.1.other.example", "localhost.other.example:8080")) {
            assertEquals(
                    421,
                    assertThrows(Refusal.class, () -> guard.check(host, Optional.empty()))
                            .status(),
                    host);
        }
    }

    @Test
    void refusesEveryOtherOrigin() {
        for (String origin : List.of("null", "http://other.example", "http://localhost:8081", "http://localhost")) {
            assertEquals(
                    403,
                    assertThrows(Refusal.class, () -> guard.check("localhost:8080", Optional.of(origin)))
                            .status());
        }
    }

    @Test
    void aPasswordNeedsTlsOrLoopback() throws UnknownHostException {
        InetAddress far = InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, 7});
        assertTrue(Guard.isPrivate(true, far, Optional.empty()));
        assertTrue(Guard.isPrivate(false, InetAddress.getLoopbackAddress(), Optional.empty()));
        assertFalse(Guard.isPrivate(false, far, Optional.empty()));
        assertFalse(Guard.isPrivate(false, far, Optional.of("https")));
        assertFalse(Guard.isPrivate(false, InetAddress.getLoopbackAddress(), Optional.of("http")));
    }
}

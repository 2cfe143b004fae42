package radio.trellis.mail.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import radio.trellis.api.mail.MailAddress;

class WinlinkAddressTest {
    private static String resolve(Office office, String address) {
        return office.mail.resolve(MailAddress.parse(address)).toString();
    }

    @Test
    void onlyStrangersGoThroughWinlink() {
        Office office = new Office(Office.route("cms", "WL2K", "WL2K:*"), Office.route("east", "N0BBS", "*"));
        assertEquals("N0NOD", resolve(office, "WL2K:N0NOD"));
        assertEquals("N0BBS", resolve(office, "WL2K:N0BBS"));
        assertEquals("WL2K:N0FAR", resolve(office, "WL2K:N0FAR"));
        assertEquals("WL2K:ann@example.org", resolve(office, "WL2K:ann@example.org"));
        office.stop();
    }

    @Test
    void withNoWayToWinlinkAnotherRouteIsTaken() {
        Office office = new Office(Office.route("east", "N0BBS", "N1*", "SMTP:*"));
        assertEquals("N1FAR", resolve(office, "WL2K:N1FAR"));
        assertEquals("SMTP:ann@example.org", resolve(office, "WL2K:ann@example.org"));
        assertEquals("WL2K:N2FAR", resolve(office, "WL2K:N2FAR"));
        office.stop();
    }
}

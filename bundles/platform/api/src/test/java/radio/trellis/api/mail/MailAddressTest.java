package radio.trellis.api.mail;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Callsign;

class MailAddressTest {
    @Test
    void eachTypedFormIsReadAndWrittenBack() {
        Map.of(
                        " n0usr-5 ",
                        "N0USR-5",
                        "n0usr @ n0bbs.#tst.usa.noam",
                        "N0USR@N0BBS.#TST.USA.NOAM",
                        "n0usr@n0bbs.ca.usa",
                        "N0USR@N0BBS.CA.USA",
                        "all@ww",
                        "ALL@WW",
                        "bbs:all@ca.usa",
                        "BBS:ALL@CA.USA",
                        "n0usr@Winlink.org",
                        "WL2K:N0USR",
                        "SMTP:n0usr@Winlink.org",
                        "SMTP:n0usr@winlink.org",
                        "wl2k:Ann@Example.org",
                        "WL2K:Ann@example.org",
                        "Ann@Example.org",
                        "SMTP:Ann@example.org",
                        "ann@n0usr.org",
                        "SMTP:ann@n0usr.org")
                .forEach((typed, written) -> {
                    assertEquals(written, MailAddress.parse(typed).toString());
                    assertEquals(MailAddress.parse(typed), MailAddress.parse(written));
                });
    }

    @Test
    void aHiddenNodesAliasHasAnAddressLikeAnyCallsign() {
        MailAddress address = MailAddress.of(Callsign.parse("#HILL-2"));
        assertEquals("#HILL-2", address.toString());
        assertEquals(address, MailAddress.parse(address.toString()));
    }

    @Test
    void aMailboxDropsAnSsidButNotATacticalNumber() {
        assertEquals("N0USR", MailAddress.parse("WL2K:N0USR-5").mailbox());
        assertEquals("EOC-2", MailAddress.parse("EOC-2").mailbox());
    }

    @Test
    void anAddressCannotHoldAHeaderOrAPath() {
        for (String bad : List.of("", "a@b.org\r\nBcc: c@d.org", "../x", "SMTP:ann", "X:N0USR", "a b@c.org")) {
            assertThrows(IllegalArgumentException.class, () -> MailAddress.parse(bad), bad);
        }
    }
}

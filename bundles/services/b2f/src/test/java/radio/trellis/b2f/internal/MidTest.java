package radio.trellis.b2f.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.b2f.internal.format.B2Writer;

class MidTest {
    @Test
    void aBidThatCannotBeAMidIsReplaced() {
        for (String bid : List.of("@A", "12@N0BBS", "../A", "A\\B")) {
            String mid = midOf(bid, Letter.Type.PRIVATE);
            assertTrue(mid.matches("[A-Z0-9]{12}"), mid);
        }
    }

    @Test
    void otherBidsAreKept() {
        assertEquals("12_N0BBS", midOf("12_N0BBS", Letter.Type.PRIVATE));
        assertEquals("NEWS/12", midOf("NEWS/12", Letter.Type.BULLETIN));
    }

    @Test
    void aBulletinLosesItsSlashOnlyForAProgramThatWouldMakeAPathOfIt() {
        Letter bulletin = Station.letter("N0USR", "ALL@WW")
                .id("NEWS/12")
                .type(Letter.Type.BULLETIN)
                .build();
        assertTrue(B2Writer.id(bulletin, bulletin.to(), false).matches("[A-Z0-9]{12}"));
    }

    private static String midOf(String bid, Letter.Type type) {
        return B2Writer.id(
                Letter.from(MailAddress.parse("N0USR"), Instant.EPOCH)
                        .id(bid)
                        .type(type)
                        .to(MailAddress.parse("Q2USR"))
                        .build(),
                List.of(MailAddress.parse("Q2USR")),
                true);
    }
}

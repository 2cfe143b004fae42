package radio.trellis.b2f.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.b2f.internal.format.FbbText;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** What the node changes in a message on its way to a B2F peer, and what it must not. */
class RelayingTest {
    private final Simulation world = new Simulation(1);
    private final Station east = new Station(world, "N0BBB");
    private final Station west = new Station(world, "N0AAA", Station.route("b2f", "N0BBB", "Q*", "WL2K:*"));

    private String arrivedFor(String owner) {
        world.runFor(Duration.ofMinutes(1));
        assertEquals(1, east.inbox(owner).size());
        return east.inbox(owner).get(0).originalIn("b2f").orElseThrow().toLatin1();
    }

    private void leave(String id, String message) {
        Terminal pat = west.caller("N0USR", Station.PAT);
        pat.send(Bytes.latin1(Station.proposal(id, Bytes.latin1(message)))
                .concat(Station.transfer(Bytes.latin1(message))));
        pat.expect("FS +\rFF\r");
    }

    @Test
    void eachBlindRecipientGetsACopyThatNoOtherSees() throws MailRefusedException {
        Letter letter = Station.letter("N0USR", "Q1TO")
                .cc(MailAddress.parse("Q2CC"))
                .property(Letter.BLIND_COPIES, "")
                .build();
        List<String> names = List.of("Q1TO", "Q2CC", "Q3HID", "Q4HID");
        Entry entry = west.mail
                .post(letter, names.stream().map(MailAddress::parse).toList())
                .orElseThrow();
        for (String reader : names) {
            assertEquals(
                    reader.endsWith("HID") ? List.of(reader) : names.subList(0, 2),
                    names.stream().filter(arrivedFor(reader)::contains).toList());
        }
        assertEquals("SENT SENT SENT SENT", west.states(entry));
    }

    @Test
    void noMidThatIsAPathIsPassedOnWhereverItIsWritten() {
        Map<String, String> headers =
                Map.of("../Q1", "../Q1", "Q2", "..\\Q2", "Q3", "Q3\r\n /../x", "Q4", "Q4\r\nMid: /x");
        headers.forEach((proposed, header) -> {
            String owner = proposed.replace("../", "") + "USR";
            leave(
                    proposed,
                    Station.message(header, owner, Bytes.latin1("Text\r\n")).toLatin1());
            String arrived = arrivedFor(owner);
            assertTrue(arrived.matches("(?s)Mid: \\w+\r\nDate: .*\r\n\r\nText\r\n"), arrived);
            assertTrue(east.inbox(owner).get(0).id().matches("\\w+"));
        });
    }

    @Test
    void anEmailFromWinlinksDomainDoesNotBecomeThatStationsMail() throws MailRefusedException {
        west.post(Station.letter("SMTP:N0BOSS@winlink.org", "Q1TO"));
        assertTrue(arrivedFor("Q1TO").contains("From: SMTP:N0BOSS@winlink.org\r\n"));
        assertEquals("SMTP:N0BOSS@winlink.org", east.inbox("Q1TO").get(0).from().toString());
    }

    @Test
    void aLongCyrillicSubjectAndAnEmptyTextKeepToWinlinksRules() throws MailRefusedException {
        String subject = "Наводнение ".repeat(6).strip();
        west.post(Station.letter("N0USR", "Q1TO").subject(subject));
        west.post(Station.letter("N0USR", "Q2TO").body(""));
        assertTrue(arrivedFor("Q1TO").matches("(?s).*\r\nSubject: [!-~]{100,128}\r\n.*"));
        Letter arrived = east.inbox("Q1TO").get(0);
        assertTrue(subject.startsWith(arrived.subject()), arrived.subject());
        assertEquals("Subject: " + subject + "\n\nText\n", arrived.body());
        assertTrue(arrivedFor("Q2TO").endsWith("Body: 2\r\n\r\n\r\n"));
    }

    @Test
    void aLongCyrillicTitleIsCutBetweenLetters() {
        String title = FbbText.title(
                Station.letter("N0USR").subject("a" + "Я".repeat(50)).build());
        assertEquals(Bytes.utf8("a" + "Я".repeat(39)), Bytes.latin1(title));
    }
}

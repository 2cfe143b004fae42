package radio.trellis.mail.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.mail.internal.Office.address;
import static radio.trellis.mail.internal.Office.letter;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.testkit.Limit;

class MailLimitsTest {
    private final Office office = new Office(Office.route("east", "N0BBS", "@N0BBS"));

    /** Takes a message with so many of something, and refuses for good one with another. */
    private void assertLimit(int limit, String what, ObjIntConsumer<Letter.Builder> add) throws MailRefusedException {
        Letter.Builder letter = letter("N0USR");
        IntStream.range(0, limit).forEach(i -> add.accept(letter, i));
        office.mail.post(letter.build(), List.of(address("Q2USR")));
        add.accept(letter, limit);
        MailRefusedException refusal = assertThrows(
                MailRefusedException.class, () -> office.mail.post(letter.build(), List.of(address("Q2USR"))));
        assertTrue(refusal.reason().contains(what) && refusal.reason().contains(" " + limit), refusal.reason());
        assertFalse(refusal.isTemporary());
    }

    @Test
    @Limit({
        "mail: Recipients, attachments and `R:` lines of a message",
        "mail: A subject, file name or other header",
        "mail: A MID or BID"
    })
    void thePartsOfAMessageAreCounted() throws MailRefusedException {
        assertLimit(200, "recipients", (letter, i) -> letter.to(address("Q" + i)));
        assertLimit(100, "attachments", (letter, i) -> letter.attach("a", Bytes.EMPTY));
        assertLimit(200, "R: lines", (letter, i) -> letter.trace("R:"));
        assertLimit(64, "extra headers", (letter, i) -> letter.property("p" + i, ""));
        assertLimit(1000, "characters", (letter, i) -> letter.subject("x".repeat(i + 1)));
        assertLimit(64, "identifier", (letter, i) -> letter.id("X".repeat(i + 1)));
    }

    @Test
    @Limit("mail: A message as it was sent")
    void theLargestMessageFitsTheHeap() throws MailRefusedException {
        int most = 4 << 20;
        Office large = new Office(Office.settings().withLimits(most, 1 << 30), Directory.of());
        Letter.Builder letter =
                letter("N0USR", "Q2USR").body("").attach("a", Bytes.fill(most, whole -> whole.put(most - 1, (byte) 1)));
        letter.original("mime", Bytes.fill(3 * most + 65_537, whole -> {}));
        assertTrue(assertThrows(MailRefusedException.class, () -> large.post(letter))
                .reason()
                .contains("as it was sent"));
        letter.original("mime", Bytes.fill(3 * most + 65_536, whole -> {}));
        Entry entry = large.post(letter);
        assertTrue(large.mail
                .read(entry.number())
                .equals(Optional.of(letter.id(entry.id()).build())));
    }

    @Test
    @Limit("mail: BBSes that a message has passed")
    void tooManyHopsAreALoop() throws MailRefusedException {
        Letter.Builder letter = letter("N0USR", "Q2FAR@N0BBS");
        IntStream.range(0, 50).forEach(i -> letter.trace("R:261220/0341Z @:Q" + i + "BBS"));
        assertEquals(List.of("QUEUED east"), office.states(office.post(letter)));
        assertEquals(List.of("FAILED"), office.states(office.post(letter.trace("R:261220/0341Z @:Q2ORG"))));
    }

    @Test
    @Limit("mail: Cut transfers kept for resuming")
    void theOldestCutTransferGoes() {
        IntStream.rangeClosed(0, 32).forEach(i -> office.mail.keepPartial("cut " + i, Bytes.of(i)));
        assertEquals(Bytes.EMPTY, office.mail.partial("cut 0"));
        assertEquals(Bytes.of(1), office.mail.partial("cut 1"));
    }

    @Test
    void aLongQueueIsGivenWholeAndInOrderWhateverIsPutOff() throws MailRefusedException {
        List<Long> posted = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            posted.add(office.post(letter("N0USR", "Q2FAR@N0BBS")).number());
        }
        Exchange call = office.nextCall();
        for (long number : posted) {
            assertEquals(List.of(number), Office.numbers(call.take(1)));
            if (number % 2 == 0) {
                call.sent(number);
            } else {
                call.deferred(number);
            }
        }
        assertEquals(List.of(), call.take(1));
    }
}

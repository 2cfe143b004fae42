package radio.trellis.mail.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.mail.internal.Office.address;
import static radio.trellis.mail.internal.Office.letter;
import static radio.trellis.mail.internal.Office.numbers;
import static radio.trellis.mail.internal.Office.route;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.testkit.Limit;

class ExchangeTest {
    private final Office office = new Office(route("cms", "WL2K", "*", "SMTP:*"));

    @Test
    void mailCountsAsSentOnlyOnceConfirmed() throws MailRefusedException {
        Entry entry = office.post(letter("N0USR", "Q2FAR"));
        Exchange cut = office.nextCall();
        assertEquals(List.of(entry.number()), numbers(cut.take(5)));
        cut.fail("link lost");
        cut.sent(entry.number());
        assertEquals(List.of("QUEUED cms"), office.states(entry));
        assertEquals(1, office.count(Folder.Kind.OUTBOX, "N0USR"));

        Exchange again = office.nextCall();
        again.sent(again.take(5).get(0).number());
        assertEquals(List.of("SENT cms"), office.states(entry));
        assertEquals(0, office.count(Folder.Kind.OUTBOX, "N0USR"));
        assertEquals(1, office.count(Folder.Kind.SENT, "N0USR"));
        assertEquals(List.of(), office.inbox("Q2FAR"));
    }

    @Test
    void aDeferredMessageStaysQueuedAndIsOfferedNextTime() throws MailRefusedException {
        Entry entry = office.post(letter("N0USR", "Q2FAR"));
        Exchange first = office.nextCall();
        first.deferred(first.take(5).get(0).number());
        assertEquals(List.of(), first.take(5));
        first.finish();
        long ended = office.world.now();
        assertEquals(List.of(entry.number()), numbers(office.nextCall().take(5)));
        assertEquals(Duration.ofMinutes(1).toNanos(), office.world.now() - ended);
    }

    @Test
    void twoSessionsNeverHoldTheSameDelivery() throws MailRefusedException {
        Entry entry = office.post(letter("N0USR", "Q2AAA", "Q2BBB"));
        Exchange caller = office.caller("Q2AAA-7");
        assertEquals(List.of(address("Q2AAA")), caller.take(5).get(0).recipients());
        assertEquals(List.of(), office.caller("Q2AAA").take(5));
        Exchange cms = office.nextCall();
        assertEquals(List.of(address("Q2BBB")), cms.take(5).get(0).recipients());
        caller.sent(entry.number());
        cms.sent(entry.number());
        assertEquals(List.of("READ", "SENT cms"), office.states(entry));
    }

    @Test
    void urgentMailGoesFirstAndUnwantedMailStays() throws MailRefusedException {
        Entry routine = office.post(letter("N0USR", "Q2FAR"));
        office.post(letter("N0USR", "Q2FAR").attach("big", Bytes.of(1)));
        Entry flash = office.post(letter("N0USR", "Q2FAR").subject("//WL2K Z/ Flood"));
        assertEquals(
                List.of(flash.number(), routine.number()),
                numbers(office.nextCall().take(5, offer -> offer.entry().attachments() == 0)));
    }

    @Test
    void oneRecipientMayBeRejectedAndTheOthersSent() throws MailRefusedException {
        Entry entry = office.post(letter("N0USR", "ann@example.org", "bob@example.org"));
        Exchange call = office.nextCall();
        call.take(1);
        call.rejected(entry.number(), address("bob@example.org")::equals, "no such user");
        call.sent(entry.number());
        assertEquals(List.of("SENT cms", "FAILED cms"), office.states(entry));
        String notice = office.mail
                .read(office.inbox("N0USR").get(0).number())
                .orElseThrow()
                .body();
        assertTrue(notice.contains("SMTP:bob@example.org: cms refused it: no such user"), notice);
        assertFalse(notice.contains("ann@"), notice);
    }

    @Test
    @Limit({"mail: Silence in an exchange"})
    void aSilentExchangeLetsGo() throws MailRefusedException {
        office.post(letter("N0USR", "Q2FAR"));
        Exchange silent = office.nextCall();
        silent.take(1);
        office.world.runFor(Duration.ofMinutes(29));
        silent.progress("still here");
        office.world.runFor(Duration.ofMinutes(29));
        assertEquals(List.of(), office.calls);
        assertEquals(1, office.nextCall().take(1).size());
        assertEquals(Optional.empty(), office.mail.resume(silent.id()));
    }

    @Test
    void anUpgradeKeepsWhatSessionsHold(@TempDir Path folder) throws MailRefusedException {
        Office onDisk = new Office(Office.settings().in(folder), Directory.of(route("cms", "WL2K", "*")));
        Entry entry = onDisk.post(letter("N0USR", "Q2FAR"));
        Exchange before = onDisk.nextCall();
        before.take(1);
        onDisk.upgrade();
        Exchange after = onDisk.mail.resume(before.id()).orElseThrow();
        onDisk.world.runFor(Duration.ofMinutes(10));
        assertEquals(List.of(), onDisk.calls);
        assertEquals(List.of(), onDisk.caller("Q2FAR").take(1));
        assertTrue(assertThrows(
                        MailRefusedException.class,
                        () -> before.receive(letter("Q2FAR", "N0USR").build()))
                .isTemporary());
        after.sent(entry.number());
        assertEquals(List.of("SENT cms"), onDisk.states(entry));
        onDisk.stop();
    }

    @Test
    @Limit({"mail: Cut transfers kept for resuming"})
    void theStartOfACutTransferIsKeptForAFewDays() {
        office.mail.keepPartial("b2f ../X", Bytes.of(1, 2));
        office.world.runFor(Duration.ofDays(2));
        assertEquals(Bytes.of(1, 2), office.mail.partial("b2f ../X"));
        office.world.runFor(Duration.ofDays(2));
        assertEquals(Bytes.EMPTY, office.mail.partial("b2f ../X"));
    }
}

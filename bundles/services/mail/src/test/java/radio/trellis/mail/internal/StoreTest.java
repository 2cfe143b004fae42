package radio.trellis.mail.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.mail.internal.Office.address;
import static radio.trellis.mail.internal.Office.letter;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.mail.internal.store.Database;
import radio.trellis.testkit.Limit;

class StoreTest {
    /** It takes more than one row. */
    static final String LONG_TEXT = "Привет\n".repeat(5000);

    static final Letter RICH = letter("Q2FAR@N0BBS.#TST.USA.NOAM", "N0USR")
            .id("1_N0BBS")
            .cc(address("ann@example.org"))
            .priority(Letter.Priority.IMMEDIATE)
            .subject("Привет \uD83D\uDCE1")
            .body("Café\n\u0000\n")
            .attach("../../etc/passwd.txt", Bytes.of(0, 0xFF, 0x1A))
            .attach("", Bytes.EMPTY)
            .trace("R:261220/0341Z @:N0BBS.#TST.USA.NOAM #:1 $:1_N0BBS")
            .property("Mbo", "N0BBS")
            .original("b2f", Bytes.of(0x8D, '\r'))
            .build();

    private final Office office = new Office(Office.route("cms", "WL2K", "SMTP:*"));

    @Test
    void aBackupIsAStore(@TempDir Path folder) throws IOException, MailRefusedException {
        office.mail.post(RICH);
        office.post(letter("N0USR", "ALL@WW").type(Letter.Type.BULLETIN).body(LONG_TEXT));
        office.mail.saveDraft(letter("N0USR").build());
        office.mail.remove(
                Folder.ALL, office.post(letter("N0USR", "Q2USR").id("DELETED")).number());
        office.mail.keepPartial("cut", Bytes.of(1, 2, 3));
        Path copy = Files.createFile(folder.resolve(Database.FILE));
        office.mail.withStore(store -> store.database().backUp(copy));
        Office restored = onDisk(folder);
        assertEquals(office.mail.list(Folder.ALL, 9), restored.mail.list(Folder.ALL, 9));
        assertEquals(Optional.of(RICH), restored.mail.read(1));
        restored.stop();
    }

    @Property(seed = "1", tries = 40)
    void anyMessageComesBackAsItWent(@ForAll String subject, @ForAll String body, @ForAll byte[] content)
            throws MailRefusedException {
        Letter letter = letter("N0USR", "Q2USR")
                .subject(subject)
                .body(body)
                .attach(subject, Bytes.copyOf(content))
                .build();
        Entry entry = office.mail.post(letter).orElseThrow();
        assertEquals(Bytes.utf8(letter.body()).length() + content.length, entry.size());
        assertEquals(Optional.of(letter.withId(entry.id())), office.mail.read(entry.number()));
    }

    @Test
    void aDuplicateIsKnownEvenAfterDeletion() throws MailRefusedException {
        Entry entry = office.post(letter("N0USR", "Q2USR").id("abc"));
        office.mail.remove(Folder.ALL, entry.number());
        assertTrue(office.mail.knows("aBc"));
        assertEquals(
                Optional.empty(),
                office.mail.post(letter("N0USR", "Q2USR").id("ABC").build()));
        assertEquals(0, office.mail.count(Folder.ALL));
    }

    @Test
    void aMessageGoesWhenTheLastFolderLetsGo() throws MailRefusedException {
        long number = office.post(letter("N0USR", "Q2AAA", "Q2BBB")).number();
        office.mail.markRead(number, address("Q2AAA-1"));
        assertFalse(office.inbox("Q2AAA").get(0).isUnreadBy(address("Q2AAA")));
        assertFalse(office.mail.remove(Folder.inbox(address("Q2CCC")), number));
        office.mail.remove(Folder.of(Folder.Kind.SENT, address("N0USR")), number);
        office.mail.remove(Folder.inbox(address("Q2AAA")), number);
        assertTrue(office.inbox("Q2BBB").get(0).isUnreadBy(address("Q2BBB")));
        office.mail.remove(Folder.inbox(address("Q2BBB")), number);
        assertEquals(Optional.empty(), office.mail.read(number));
    }

    @Test
    void takingMailFromTheOutboxStopsIt() throws MailRefusedException {
        Entry entry = office.post(letter("N0USR", "Q2USR", "ann@example.org"));
        office.mail.remove(Folder.of(Folder.Kind.OUTBOX, address("N0USR")), entry.number());
        assertEquals(List.of("WAITING", "DROPPED cms"), office.states(entry));
    }

    @Test
    @Limit({"mail: A message", "mail: The store"})
    void limitsAreRefusedAloudAndRoomComesBack() throws MailRefusedException {
        Office small = new Office(Office.settings().withLimits(100_000, 250_000), Directory.of());
        MailRefusedException large = assertThrows(
                MailRefusedException.class,
                () -> small.post(letter("N0USR", "Q2USR").body("x".repeat(100_001))));
        assertEquals("the message has 100001 bytes; the limit is 100000", large.reason());
        assertFalse(large.isTemporary());

        Letter.Builder fitting = letter("N0USR", "Q2USR").body("x".repeat(100_000));
        Entry first = small.post(fitting);
        assertTrue(assertThrows(MailRefusedException.class, () -> small.post(fitting.id("SECOND")))
                .isTemporary());
        assertFalse(small.mail.knows("SECOND"));
        small.mail.remove(Folder.ALL, first.number());
        assertEquals("SECOND", small.post(fitting).id());
    }

    @Test
    void mailExpiresByRunningTimeNotByTheDate(@TempDir Path folder) throws MailRefusedException {
        Settings usual = Office.settings();
        Settings brief = new Settings(
                usual.call(),
                Optional.of(folder),
                "",
                List.of(),
                usual.maxSize(),
                usual.maxStore(),
                0,
                new Settings.Lifetimes(Duration.ofHours(8), Duration.ofHours(4), Duration.ofHours(1)));
        Office first = new Office(brief, Directory.of());
        first.post(letter("N0USR", "ALL").type(Letter.Type.BULLETIN));
        first.post(letter("N0USR", "Q2USR"));
        first.mail.saveDraft(letter("N0USR").build());
        first.world.stepWallClock(Duration.ofDays(4000));
        first.world.runFor(Duration.ofHours(3));
        assertEquals(3, first.mail.count(Folder.ALL));
        first.stop();

        Office second = new Office(brief, Directory.of());
        second.world.runFor(Duration.ofHours(2));
        assertEquals(0, second.mail.count(Folder.BULLETINS));
        assertEquals(1, second.inbox("Q2USR").size());
        second.world.runFor(Duration.ofHours(4));
        assertEquals(List.of(), second.inbox("Q2USR"));
        assertEquals("Undeliverable: Hello", second.inbox("N0USR").get(0).subject());
        assertEquals(1, second.count(Folder.Kind.DRAFTS, "N0USR"));
        second.stop();
    }

    @Test
    void anExportTakesNoNameFromAPeer(@TempDir Path folder) throws IOException, MailRefusedException {
        office.mail.post(RICH);
        assertEquals(1, Export.write(office.mail, folder.resolve("mail.zip")));
        try (ZipFile zip = new ZipFile(folder.resolve("mail.zip").toFile())) {
            assertEquals(
                    List.of("1/message.txt", "1/attachment-1.txt", "1/attachment-2", "1/original"),
                    zip.stream().map(ZipEntry::getName).toList());
            assertArrayEquals(
                    new byte[] {0, -1, 0x1A},
                    zip.getInputStream(zip.getEntry("1/attachment-1.txt")).readAllBytes());
        }
    }

    @Test
    void theSysopSeesControlCharactersAsText() throws MailRefusedException {
        office.post(letter("N0USR", "Q2USR").subject("a\nFrom: b").body("\u001b[2J"));
        String shown = new MailCommands(office.mail).read("1");
        assertTrue(shown.contains("Subject: a<0x0a>From: b\n") && shown.endsWith("<0x1b>[2J"), shown);
    }

    private static Office onDisk(Path folder) {
        return new Office(Office.settings().in(folder), Directory.of(Office.route("cms", "WL2K", "SMTP:*")));
    }
}

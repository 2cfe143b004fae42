package radio.trellis.bbs.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.bbs.internal.Site.ask;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.service.Home;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.Terminal;

class BbsLimitsTest {
    private final Path home;
    private final Site site;
    private final Terminal ann;

    BbsLimitsTest(@TempDir Path home) {
        this.home = home;
        this.site = new Site(home);
        this.ann = site.user("N0ANN");
    }

    private void bulletin(String subject, String text) throws MailRefusedException {
        site.mail.post(Letter.from(MailAddress.parse("N0BOB"), Instant.EPOCH)
                .type(Letter.Type.BULLETIN)
                .to(MailAddress.parse("ALL"))
                .subject(subject)
                .body(text)
                .build());
    }

    @Test
    @Limit({"bbs: A line", "bbs: A subject"})
    void whatIsTypedHasALength() {
        assertTrue(
                ask(ann, "SP N0BOB", "x".repeat(200), "x".repeat(4096), "/EX").contains("Message 1 saved"));
        assertTrue(ask(ann, "SP N0BOB", "x".repeat(201), "/EX").contains("NOT saved: its subject is over 200"));
        assertTrue(ask(ann, "SP N0BOB", "x", "x".repeat(4097), "/EX").contains("NOT saved: a line is over 4096"));
    }

    @Test
    @Limit({"bbs: A list", "bbs: Messages that a search looks at"})
    void listsAndSearchesEnd() throws MailRefusedException {
        for (int i = 1; i <= 2001; i++) {
            bulletin(i <= 2 ? "Needle" : "Hay", "");
        }
        List<String> list = ask(ann, "LB").lines().toList();
        assertEquals(102, list.size());
        assertEquals("There are older ones: L 1-1901", list.get(101));
        assertTrue(ask(ann, "LS needle").matches("Msg#.*\n2 .*\n"));
    }

    @Test
    @Limit("bbs: Messages read by one command")
    void oneCommandReadsSoMuch() throws MailRefusedException {
        bulletin("Long", "x\n".repeat(20_000));
        assertEquals("Give the numbers of up to 20 messages\n", ask(ann, "R" + " 1".repeat(21)));
        assertTrue(ask(ann, "R 1 1 1").endsWith("That is enough at once. The next is message 1\n"));
    }

    @Test
    @Limit("bbs: Messages and files in transit")
    void usersWhoStopReadingHoldUpOnlyWhatIsLarge() throws MailRefusedException {
        bulletin("Long", "\u0001".repeat(50_000));
        bulletin("Short", "Text");
        for (int i = 0; i < 20; i++) {
            Terminal stalled = site.user("Q" + i + "A");
            stalled.connection().pause();
            stalled.send("R 1\r");
        }
        site.world.settle();
        assertTrue(ask(ann, "R 1").contains("too busy"));
        assertTrue(ask(ann, "R 2").contains("Text"));
    }

    @Test
    @Limit("bbs: Uploaded files")
    void uploadsAreCounted() throws IOException {
        Path uploads = Files.createDirectories(home.resolve("data/bbs/uploads"));
        for (int i = 1; i < 1000; i++) {
            Files.writeString(uploads.resolve(i + ".upload"), "trellis-upload-1 N0ANN f" + i + "\n");
        }
        FileArea area = new FileArea(Settings.defaults(new Home(home)));
        area.add("last", "N0ANN", Bytes.EMPTY);
        assertEquals(
                "the file area is full",
                assertThrows(IOException.class, () -> area.admit("more", 1)).getMessage());
    }

    @Test
    @Limit("bbs: Users whose last `L` is remembered")
    void theUserWhoListedLongestAgoIsForgotten() {
        LastListed listed = new LastListed(site.node.scope(), home.resolve("listed"));
        IntStream.rangeClosed(0, 10_000).forEach(i -> listed.set("Q" + i, 7));
        assertEquals(List.of(0L, 7L), List.of(listed.of("Q0"), listed.of("Q1")));
    }

    @Test
    void aCallerWithNoCallsignIsTurnedAway() {
        Connection circuit = site.node
                .scope()
                .switchboard()
                .offer(Bbs.FROM_PROMPT, Address.parse("tcp:192.0.2.7:40000"))
                .orElseThrow();
        Terminal.on(site.world, circuit).expect("*** The BBS needs a callsign");
    }
}

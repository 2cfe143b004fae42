package radio.trellis.bbs.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.bbs.internal.Site.ask;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Forwarding;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.text.TextFiles;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.Terminal;

class BbsTest {
    private final Path home;
    private final Site site;

    BbsTest(@TempDir Path home) {
        this.home = home;
        this.site = new Site(home);
    }

    private static List<String> numbers(String list) {
        return list.lines()
                .filter(line -> line.matches("\\d.*"))
                .map(line -> line.split(" ", 2)[0])
                .toList();
    }

    @Test
    void mailIsWrittenListedReadAnsweredAndKilled() {
        Terminal ann = site.user("N0ANN-7");
        assertTrue(
                ask(ann, "sp n0bob", "Привет", "First line", "", "Last\u001a").contains("Message 1 saved"));

        Terminal bob = site.node.dial("call:N0NOD-8?from=N0BOB");
        assertEquals(
                Forwarding.SID + "\rHello N0BOB. You have 1 unread. ? for help\r" + Site.PROMPT, bob.expect(">\r"));
        assertTrue(ask(bob, "LM").matches("(?s).*\n1 +PN +17 N0BOB +N0ANN .* Привет\n"));
        assertTrue(ask(bob, "R 1").endsWith("Subject: Привет\n\nFirst line\n\nLast\n[End of message 1]\n"));
        assertEquals("No messages\n", ask(bob, "LN"));
        assertTrue(ask(bob, "SR 1", "Thanks", "/ex").contains("Message 2 saved"));
        assertEquals("Message 1 killed\n", ask(bob, "KM"));
        assertEquals("No messages\n", ask(bob, "LM"));
        assertTrue(ask(ann, "RM").contains("Subject: Re: Привет"));
        ann.send("B\r");
        ann.expect("73\r");
        ann.awaitClose();
    }

    @Test
    void privateMailIsHiddenAndOnlyTrafficIsAnybodysToKill() {
        Terminal ann = site.user("N0ANN");
        ask(ann, "S N0BOB @ N0BBS.#TST.USA.NOAM < N0BAD", "Private", "/EX");
        ask(ann, "SB NEWS @ WW $1_N0ANN", "Bulletin", "/EX");
        ask(ann, "ST 06470 @ NTSCT", "QTC", "/EX");
        assertEquals("N0ANN", site.mail.find(1).orElseThrow().from().name());
        assertEquals(1, site.mail.routes().get(0).queued());

        Terminal eve = site.user("N0EVE");
        assertEquals(List.of("3", "2"), numbers(ask(eve, "L")));
        site.upgrade();
        assertEquals(List.of(), numbers(ask(eve, "L")));
        for (String command : List.of("R 1", "K 1", "SR 1", "YA 1 1")) {
            assertEquals("There is no message 1 for you\n", ask(eve, command));
        }
        Map<String, List<String>> lists = Map.of(
                "LL 2", List.of("3", "2"),
                "L 1-2", List.of("2", "1"),
                "LB", List.of("2"),
                "LT", List.of("3"),
                "L> news", List.of("2"),
                "L< N0ANN", List.of("3", "2", "1"),
                "L@ N0BBS", List.of("1"),
                "LS qt", List.of("3"));
        lists.forEach((command, expected) -> assertEquals(expected, numbers(ask(ann, command)), command));
        assertEquals("Message 2 is not yours to kill\nMessage 3 killed\n", ask(eve, "K 2 3"));
        assertTrue(ask(eve, "SB NEWS @ WW $1_N0ANN").contains("has been here already"));
    }

    @Test
    void whatCannotBeKeptIsRefusedAloudAndNeverRunAsCommands() {
        Terminal ann = site.user("N0ANN");
        assertEquals("No route leads to SMTP:bob@example.org\n", ask(ann, "SP bob@example.org"));
        assertTrue(ask(ann, "SP N0BOB", "Long", ("x".repeat(99) + "\r").repeat(600) + "B", "/EX")
                .endsWith("*** Message NOT saved: it is over the limit of 50000 bytes\n"));
        assertTrue(ask(ann, "SP N0BOB", "Wide", "x".repeat(5000), "/EX").contains("NOT saved: a line is over"));
        assertTrue(ask(ann, "SP N0BOB", "Second thoughts", "/AB").endsWith("Message dropped\n"));
        assertEquals(0, site.mail.count(Folder.ALL));
    }

    @Test
    void textFromOthersCannotDriveATerminal() throws Exception {
        site.mail.post(Letter.from(MailAddress.parse("N0BAD"), Instant.EPOCH)
                .to(MailAddress.parse("N0ANN"))
                .subject("\u001b[2J")
                .body("\u0005\u0001\n")
                .build());
        Terminal ann = site.user("N0ANN");
        assertTrue((ask(ann, "L") + ask(ann, "R 1")).matches("[ -~\n]+"));
    }

    @Test
    void aWelcomeInAnyEncodingIsShownAndIsNoPrompt() throws IOException {
        Path file = Files.createDirectories(home.resolve("text")).resolve("bbs-welcome.txt");
        for (Charset charset : List.of(StandardCharsets.UTF_16, StandardCharsets.UTF_8, StandardCharsets.ISO_8859_1)) {
            Files.writeString(file, "Café -->\r\n", charset);
            String greeting = site.node.dial("call:N0NOD-8?from=N0ANN").expect(">\r");
            assertTrue(TextFiles.decode(Bytes.latin1(greeting)).contains("\nCafé -->.\nHello"), greeting);
        }
    }

    @Test
    @Limit({"bbs: Users"})
    void aHundredUsersWriteAtOnceThroughAnUpgradeAndOneThatStopsReadingHarmsNobody() {
        List<Terminal> users =
                IntStream.range(0, 100).mapToObj(i -> site.user("Q" + i + "A")).toList();
        site.node.dial("call:N0NOD-8?from=N0LAST").expect("*** The BBS is full");
        users.get(0).connection().pause();
        users.get(0).send("?\r".repeat(5000));
        List<Terminal> writers = users.subList(1, users.size());
        writers.forEach(user -> user.send("SB ALL\rHello\rhalf a li"));
        site.upgrade();
        writers.forEach(user -> assertTrue(ask(user, "ne", "/EX").contains(" saved, BID")));
        assertEquals(99, site.mail.count(Folder.BULLETINS));
        assertEquals("half a line\n", site.mail.read(99).orElseThrow().body());

        users.get(0).connection().resume();
        for (int i = 0; i < 5000; i++) {
            assertEquals(
                    Texts.HELP.replace('\n', '\r') + Site.PROMPT, users.get(0).expect(Site.PROMPT));
        }
        users.get(1).expect("*** Timed out");
    }

    @Test
    void aCallerThatSendsASidIsForwardedWithThroughAnUpgrade() {
        Terminal early = site.user("N0BBS");
        early.send("[FBB-7.0.11-FHM$]\r");
        early.expect("*** This BBS is not running its forwarding plugin");

        site.startForwarding();
        Terminal bbs = site.user("N0BBS");
        bbs.send("[FBB-7.0.11-FHM$]\rFB P N0ANN N0NOD N0BOB 1_N0BBS 9\rF>\r");
        bbs.expect("FS +\r");
        bbs.send("Title\rhalf a ");
        site.upgrade();
        bbs.send("line\r\u001a\r");
        bbs.expect("FF\r");
        assertEquals("half a line\n", site.mail.read(1).orElseThrow().body());

        Terminal pat = site.user("N0BOB");
        pat.send(";FW: N0BOB\r[Pat-0.13.1-B2FHM$]\r; N0NOD DE N0BOB\rFF\r");
        pat.expect("FC EM 1_N0BBS ");
    }

    @Test
    void noInputFaultsIt() {
        Random random = new Random(1);
        List<String> words = List.of(
                "L",
                "LL",
                "L>",
                "R",
                "K",
                "SP",
                "SB",
                "SR",
                "YA",
                "YD",
                "D",
                "W",
                "0",
                "1",
                "-",
                "@",
                "$",
                "<",
                ",",
                "99999999999999999999",
                "N0BOB",
                "/EX",
                "\r",
                "\r",
                "\r",
                "\u00ff",
                "..");
        Terminal user = site.user("N0ANN");
        random.ints(5000, 0, words.size()).forEach(index -> user.send(words.get(index) + " "));
        user.send("\r/AB\rI\r");
        user.expect("This is the BBS N0NOD\r");
    }
}

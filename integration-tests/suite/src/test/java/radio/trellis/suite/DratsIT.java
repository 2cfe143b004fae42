package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Pat;
import radio.trellis.suite.harness.TestBed;

/** A hilltop with the ratflector and a Winlink post office, and a far station that logs in to it. */
class DratsIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final int RATFLECTOR = Loopback.freePort();
    private static final int WINLINK = Loopback.freePort();
    private static final String HILL = """
            [node]
            call = N0NOD
            [user N0FAR]
            password = far-secret
            [user N0USR]
            password = secret
            [user N0LOW]
            password = secret
            level = 7
            [drats]
            [ratflector]
            login = yes
            listen = %d
            """.formatted(RATFLECTOR);
    private static final String HILL_WITH_MAIL = HILL + "[mail]\ncall = N0NOD-8\n[b2f]\nlisten = " + WINLINK + "\n";
    private static final String FAR =
            "[node]\ncall = N0FAR\n[drats]\nratflector-password = far-secret\nratflector = " + RATFLECTOR + "\n";

    private static NodeProcess hill;
    private static NodeProcess far;

    @BeforeAll
    static void start() {
        hill = BED.stoppedNode(HILL).environment("LC_ALL", "C.UTF-8").launch();
        far = BED.stoppedNode(FAR).environment("LC_ALL", "tr_TR.ISO-8859-9").start();
        hill.awaitReady();
        far.awaitShell("drats:links", "up, ");
    }

    private static Dialogue login(String user, String password) {
        return BED.tcp(RATFLECTOR).send("USER " + user + "\r\nPASS " + password + "\r\n");
    }

    @Test
    void twoNodesChatAndSendFilesAndFormsThroughUpdatesAndReloads() throws IOException {
        far.reload(FAR);
        hill.reload(HILL);
        assertTrue(far.shell("drats:ping n0nod").contains("Running Trellis"));
        far.shell("drats:chat good morning");
        hill.awaitShell("drats:chat", "good morning");
        assertTrue(far.shell("drats:ask N0NOD version").contains("Trellis"));
        assertTrue(far.shell("drats:ask N0NOD mail").contains("this node logs in nowhere"));

        Bytes content = Exchanges.randomBytes(1, 20_000);
        Path file = Files.write(far.home().resolve("map.bin"), content.toArray());
        String progress = far.shell("drats:send N0NOD " + file);
        assertTrue(progress.contains("%, running") && progress.contains("100%, complete"), progress);
        assertArrayEquals(content.toArray(), Files.readAllBytes(hill.home().resolve("data/drats/received/map.bin")));
        assertTrue(far.shellFailure("drats:send N0NOD missing.bin").contains("there is no file"));

        String clients = hill.shell("drats:links");
        hill.shell("plugin:update drats");
        hill.reload(HILL_WITH_MAIL);
        hill.shell("plugin:update mail");
        far.shell("drats:message N0NOD Greetings some text");
        hill.awaitShell("mail:list", "Greetings");
        assertEquals(clients, hill.shell("drats:links"));
    }

    @Test
    void aClientStaysWhenEitherSectionChanges() {
        try (Dialogue user = login("N0USR", "secret")) {
            user.expect("200 Authorized");
            for (String change : List.of("ratflector allow=127.0.0.1", "drats status=Changed")) {
                hill.shell("config:set " + change);
                hill.shell("drats:chat after " + change);
                user.expect("after " + change.split(" ", 2)[0]);
            }
        }
        hill.awaitShell("drats:links", Pattern.compile("\\A.*\\n.*client\\s*\\z"));
    }

    @Test
    void aUserWhoMayTransmitGetsInAndItsByteThatIsNoTextIsShownAlikeInBothLocales() {
        login("N0USR", "far-secret").expect("500 Not authorized");
        login("N0LOW", "secret").expect("500 Not authorized");
        try (Dialogue user = login("N0USR", "secret")) {
            user.expect("200 Authorized");
            // Chat from N0USR to everyone: a, the byte 8D, b.
            user.send("[SOB]")
                    .send(Bytes.hex("223d403d40013d404c013d40034e305553527e7e7e4351435143517e7e618d62"))
                    .send("[EOB]");
            hill.awaitShell("drats:chat", "a\uFFFDb");
            far.awaitShell("drats:chat", "a\uFFFDb");
            hill.shell("drats:tell N0USR still there");
            user.expect("still there[EOB]");
        }
        hill.awaitShell("drats:links", Pattern.compile("\\A.*\\n.*client\\s*\\z"));
        assertFalse((hill.log() + far.log() + far.shell("drats:links")).contains("secret"));
    }

    @Test
    void aRichFormTakesAManualRouteCrossesWinlinkAndComesBackAsAForm() throws IOException {
        Pat pat = Pat.debian(BED, "N0PAT");
        hill.reload(HILL_WITH_MAIL);
        far.reload(FAR + "[mail]\ncall = N0FAR-8\n[mail-route hill]\nprotocol = drats\npeer = N0NOD\nto = WL2K:*\n");
        Path form = Files.writeString(far.home().resolve("ics.xml"), """
                <xml><form id='ICS213'><title>General Message</title>
                <field id='subject'><caption>Subject</caption><entry type='text'>Cots</entry></field>
                <field id='to'><caption>For</caption><entry type='text'>Café</entry></field></form></xml>
                """, StandardCharsets.ISO_8859_1);
        Exchanges.assertContains("if 'Café' is wrong", far.shell("drats:form WL2K:N0PAT " + form));
        hill.awaitShell("mail:list", "Cots");
        pat.exchange(WINLINK, "", "N0NOD");

        // Pat's user passes it on unchanged, under another subject.
        String message = String.join("", pat.messages("in").values());
        Exchanges.assertContains("drats-form.xml", message);
        String forwarded = message.replaceFirst("Mid: .*", "Mid: FORWARDED001")
                .replaceFirst("From: .*", "From: N0PAT")
                .replaceFirst("To: .*", "To: N0FAR")
                .replaceFirst("Subject: .*", "Subject: Fwd");
        Files.writeString(pat.folder("out").resolve("FORWARDED001.b2f"), forwarded, StandardCharsets.ISO_8859_1);
        pat.exchange(WINLINK, "", "N0NOD");

        Exchanges.assertContains("Cots", far.awaitShell("mail:list N0FAR", "N0PAT"));
        String back = far.shell("mail:read 2");
        Exchanges.assertContains("For: Café", back);
        assertFalse(back.contains("Fwd"), "a plain message would have had the e-mail's subject");
    }
}

package radio.trellis.mailgateway.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.mailgateway.internal.mime.MimeWriter;
import radio.trellis.testkit.Limit;

class ServersTest {
    private final Bench bench;

    ServersTest() throws IOException {
        bench = new Bench(Optional.empty(), List.of());
    }

    @AfterEach
    void stop() {
        bench.close();
    }

    @Test
    void nothingIsTakenWithoutALoginALevelAndARoute() throws IOException {
        try (Talk smtp = new Talk(bench.smtp, "220");
                Talk low = new Talk(bench.smtp, "220")) {
            smtp.ask("MAIL FROM:<a@example.org>", "530").ask("RCPT TO:<N0USR@radio.invalid>", "503");
            smtp.ask("AUTH PLAIN " + Talk.base64("\0N0USR\0wrong"), "535").ask("MAIL FROM:<a@example.org>", "530");
            smtp.smtpLogin("n0usr@radio.invalid").ask("MAIL FROM:<a@example.org>", "250");
            smtp.ask("RCPT TO:<ann@example.org>", "550 5.1.2 No route leads to SMTP:ann@example.org");
            low.smtpLogin("Q2LOW").ask("MAIL FROM:<a@example.org>", "550");
        }
    }

    @Test
    void aMalformedSmtpCommandIsRefusedAndTheSessionGoesOn() throws IOException {
        try (Talk smtp = new Talk(bench.smtp, "220")) {
            smtp.ask("AUTHX PLAIN", "501").ask("AUTH PLAIN", "334").ask("", "501");
            smtp.smtpLogin("N0USR").ask("MAIL FROM:<a@example.org> SIZE=99999999999", "501");
            smtp.beginMessage("Q2USR@radio.invalid").ask("Subject: One\r\n\r\nText\r\n.", "250");
        }
    }

    @Test
    @Limit({"mail-gateway: Wrong passwords"})
    void guessingIsSlowed() throws IOException {
        try (Talk pop3 = new Talk(bench.pop3, "+OK")) {
            pop3.ask("LIST", "-ERR").ask("USER N0USR", "+OK");
            for (int i = 0; i < 5; i++) {
                pop3.ask("PASS wrong", "-ERR");
            }
            pop3.ask("PASS secret", "-ERR");
        }
    }

    @Test
    void theSenderIsWhoLoggedInAndABlindCopyStaysBlind() throws IOException {
        try (Talk smtp = new Talk(bench.smtp, "220");
                Talk pop3 = new Talk(bench.pop3, "+OK")) {
            smtp.smtpLogin("N0USR").beginMessage("Q2USR@radio.invalid");
            smtp.ask("From: N0BOSS@radio.invalid\r\nBcc: Q2HID@radio.invalid\r\n\r\n..Привет\r\n.", "250");
            assertEquals(".Привет\n", bench.inbox("Q2USR").get(0).body());
            assertTrue(bench.inbox("Q2USR").get(0).properties().containsKey(Letter.BLIND_COPIES));
            String read = pop3.pop3Login("Q2USR").ask("RETR 1", "+OK").rest();
            assertTrue(read.contains("From: N0USR@radio.invalid") && !read.contains("Q2HID"), read);
            pop3.ask("LIST 1", "+OK 1 " + read.length());
        }
    }

    @Test
    @Limit({"mail-gateway: An e-mail"})
    void aMessageTooLargeIsRefusedAndTheSessionGoesOn() throws IOException {
        try (Talk smtp = new Talk(bench.smtp, "220")) {
            smtp.smtpLogin("N0USR");
            for (int lines : List.of(1100, 2500)) {
                smtp.beginMessage("Q2USR@radio.invalid")
                        .ask("\r\n" + ("x".repeat(998) + "\r\n").repeat(lines) + ".", "552");
            }
            smtp.beginMessage("Q2USR@radio.invalid").ask("\r\nSmall\r\n.", "250");
            assertEquals(1, bench.mail.count(Folder.ALL));
        }
    }

    @Test
    void anEmailIsReadAsItWasWrittenDotsIncluded() throws IOException {
        String headers = "From: n0usr@radio.invalid\r\nX-Own: kept\r\n\r\n";
        try (Talk smtp = new Talk(bench.smtp, "220");
                Talk pop3 = new Talk(bench.pop3, "+OK")) {
            smtp.smtpLogin("N0USR").beginMessage("Q2USR@radio.invalid").ask(headers + "..\r\nEnd\r\n.", "250");
            assertEquals(
                    headers + ".\r\nEnd\r\n",
                    pop3.pop3Login("Q2USR").ask("RETR 1", "+OK").rest());
            assertEquals(headers + ".\r\n", pop3.ask("TOP 1 1", "+OK").rest());
        }
    }

    @Test
    @Limit({"mail-gateway: A POP3 command"})
    void onlyAQuitDeletes() throws IOException, MailRefusedException {
        bench.mail.post(Bench.letter("Q2FAR", "N0USR").build());
        bench.mail.post(Bench.letter("Q2FAR", "Q2USR").build());
        try (Talk pop3 = new Talk(bench.pop3, "+OK")) {
            pop3.pop3Login("N0USR").ask("RETR 2", "-ERR").ask("DELE 1", "+OK").ask("STAT", "+OK 0 0");
            pop3.ask("x".repeat(600), "-ERR").expect("null");
        }
        try (Talk pop3 = new Talk(bench.pop3, "+OK")) {
            assertFalse(pop3.pop3Login("N0USR").ask("TOP 1 0", "+OK").rest().contains("Text"));
            pop3.ask("DELE 1", "+OK").ask("QUIT", "+OK");
        }
        assertEquals(List.of(), bench.inbox("N0USR"));
    }

    @Test
    void anSmtpSessionOutlivesAnUpgradeAtEveryStep() throws IOException {
        List<String> steps = List.of(
                "HELO test\r\n|250",
                "AUTH LOGIN\r\n|334",
                Talk.base64("N0USR") + "\r\n|334",
                Talk.base64("secret") + "\r\n|235",
                "MAIL FR|",
                "OM:<>\r\n|250",
                "RCPT TO:<ann@example.org>\r\n|550",
                "RCPT TO:<Q2USR@radio.invalid>\r\n|250",
                "DATA\r\n|354",
                "Subject: One\r\n\r\n" + "Many lines\r\n".repeat(20_000) + "Half a |",
                "line\r\n.\r\n|250",
                "NOOP\r\n|250",
                "QUIT\r\n|221");
        try (Talk smtp = new Talk(bench.smtp, "220")) {
            for (String step : steps) {
                bench.upgrade();
                bench.upgrade();
                String[] parts = step.split("\\|", -1);
                smtp.send(parts[0]);
                if (!parts[1].isEmpty()) {
                    smtp.expect(parts[1]);
                }
            }
        }
        assertEquals(
                List.of("Many lines\n".repeat(20_000) + "Half a line\n"),
                bench.inbox("Q2USR").stream().map(Letter::body).toList());
    }

    @Test
    void recipientsAreNotJudgedAgainUntilTheUpgradeIsOver() throws IOException {
        try (Talk smtp = new Talk(bench.smtp, "220")) {
            smtp.ask("HELO test", "250");
            smtp.ask("AUTH PLAIN " + Talk.base64("\0N0USR\0secret"), "235");
            smtp.ask("MAIL FROM:<>", "250");
            smtp.ask("RCPT TO:<Q2USR@radio.invalid>", "250");
            var before = Thread.getAllStackTraces().keySet();

            Supervisor.Replacement upgrade = bench.beginUpgrade();
            long resumed = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread ->
                            !before.contains(thread) && thread.getName().matches("trellis-mail-client|.*subethamail.*"))
                    .count();
            upgrade.commit();

            assertEquals(0, resumed);
            smtp.ask("DATA", "354");
        }
    }

    @Test
    void aSessionOutlivesAnUpgradeThatComesBeforeItHasResumed() throws IOException {
        try (Talk smtp = new Talk(bench.smtp, "220")) {
            smtp.ask("HELO test", "250");
            smtp.ask("AUTH PLAIN " + Talk.base64("\0N0USR\0secret"), "235");
            smtp.ask("MAIL FROM:<>", "250");
            smtp.ask("RCPT TO:<Q2USR@radio.invalid>", "250");

            bench.upgradeTwiceAtOnce();

            smtp.ask("DATA", "354");
            smtp.ask("Subject: a\r\n\r\nb\r\n.", "250");
        }
        assertEquals(1, bench.inbox("Q2USR").size());
    }

    @Test
    void aPop3SessionOutlivesUpgradesDuringADownload() throws IOException, MailRefusedException {
        Letter letter = Bench.letter("Q2FAR", "N0USR")
                .id("BIG")
                .attach("big", Bytes.copyOf(new byte[1_000_000]))
                .build();
        bench.mail.post(letter);
        try (Talk pop3 = new Talk(bench.pop3, "+OK")) {
            pop3.pop3Login("N0USR").send("RETR 1\r\n".repeat(4) + "DELE 1\r\n");
            for (int i = 0; i < 4; i++) {
                pop3.expect("+OK");
                bench.upgrade();
                assertEquals(new MimeWriter(Bench.ADDRESSES).bytes(letter), Bytes.utf8(pop3.rest()));
            }
            pop3.expect("+OK");
            bench.upgrade();
            pop3.ask("QUIT", "+OK");
        }
        assertEquals(List.of(), bench.inbox("N0USR"));
    }
}

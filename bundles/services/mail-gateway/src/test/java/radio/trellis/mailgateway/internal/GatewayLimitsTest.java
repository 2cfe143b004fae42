package radio.trellis.mailgateway.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.testkit.Limit;

class GatewayLimitsTest {
    private static final String TO = "Q2USR@radio.invalid";

    private final Bench bench;
    private final List<Talk> talks = new ArrayList<>();

    GatewayLimitsTest() throws IOException {
        bench = new Bench(Optional.empty(), List.of("*"));
    }

    @AfterEach
    void stop() throws IOException {
        for (Talk talk : talks) {
            talk.close();
        }
        bench.close();
    }

    /** Waits out the session that showed the bench that the server listens. */
    private Talk talk(int port, String greeting) {
        Talk talk = Bench.patiently()
                .ignoreExceptionsInstanceOf(AssertionError.class)
                .until(() -> new Talk(port, greeting), Objects::nonNull);
        talks.add(talk);
        return talk;
    }

    @Test
    @Limit("mail-gateway: Sessions")
    void theNinthSessionIsRefused() {
        for (int i = 0; i < 8; i++) {
            talk(bench.smtp, "220");
            talk(bench.pop3, "+OK");
        }
        talk(bench.smtp, "421 4.3.2 Too many sessions");
        talk(bench.pop3, "-ERR Too many sessions");
    }

    @Test
    @Limit("mail-gateway: Messages over 64 KiB in transit")
    void largeMessagesTakeTurnsEvenAcrossAnUpgradeAndSmallOnesNeedNone() throws IOException {
        String text = ("x".repeat(98) + "\r\n").repeat(700);
        List<Talk> large = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            large.add(
                    talk(bench.smtp, "220").smtpLogin("N0USR").beginMessage(TO).send("\r\n" + text));
        }
        Bench.patiently().until(() -> sessionsWaitingForATurn() == 1);
        talk(bench.smtp, "220").smtpLogin("N0USR").beginMessage(TO).ask("\r\nSmall\r\n.", "250");
        bench.upgrade();
        for (Talk talk : large) {
            talk.send(".\r\n");
        }
        for (Talk talk : large) {
            talk.expect("250");
        }
        assertEquals(
                3,
                bench.inbox("Q2USR").stream()
                        .filter(letter -> letter.body().equals(text.replace("\r", "")))
                        .count());
    }

    @Test
    @Limit("mail-gateway: Parts of an e-mail")
    void partsAreCounted() throws IOException {
        Talk smtp = talk(bench.smtp, "220").smtpLogin("N0USR");
        String start = "Content-Type: multipart/mixed; boundary=b\r\n\r\n" + "--b\r\n\r\nx\r\n".repeat(199);
        smtp.beginMessage(TO).ask(start + "--b--\r\n.", "250");
        smtp.beginMessage(TO)
                .ask(start + "--b\r\n\r\nx\r\n--b--\r\n.", "554 5.6.0 Cannot read the message: it has over 200");
    }

    @Test
    @Limit({"mail-gateway: Messages that a POP3 session shows", "mail-gateway: Messages that a fetch looks at"})
    void onlyTheNewestAreSeen() throws IOException, MailRefusedException {
        for (int i = 1; i <= 1001; i++) {
            String from = i == 501 || i == 502 ? "From: ann@example.org\r\n" : "";
            bench.mail.post(Bench.letter("Q2FAR", "N0USR")
                    .id("M" + i)
                    .original("mime", Bytes.utf8(from + "Subject: " + i + "\r\n\r\n"))
                    .build());
        }
        talk(bench.pop3, "+OK").pop3Login("N0USR").ask("UIDL 1", "+OK 1 2-M2").ask("UIDL 1001", "-ERR");
        assertEquals("done (sent 0, received 1)", bench.call("pop3", bench.pop3, "tls=none", "deliver-to=Q2USR"));
        assertEquals("502", bench.inbox("Q2USR").get(0).subject());
    }

    private static long sessionsWaitingForATurn() {
        return Thread.getAllStackTraces().values().stream()
                .filter(stack -> Arrays.toString(stack).matches(".*Semaphore.tryAcquire.*makeRoom.*"))
                .count();
    }
}

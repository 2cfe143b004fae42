package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** The store and the e-mail gateway, with curl as the mail program and scripted servers behind socat's TLS. */
class MailIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final int SMTP = Loopback.freePort();
    private static final int POP3 = Loopback.freePort();
    private static final int RELAY = Loopback.freePort();
    private static final int PROVIDER = Loopback.freePort();
    private static final String SUBJECT = "Привет, café";
    private static final String FILE = "AAECA//+DQoaLg==";
    private static final String E_MAIL = """
            From: Somebody <somebody@example.org>
            To: q2usr@radio.invalid
            Cc: n0usr@radio.invalid
            Subject: =?UTF-8?B?%s?=
            MIME-Version: 1.0
            Content-Type: multipart/mixed; boundary=b

            --b
            Content-Type: text/plain; charset=utf-8

            Наводнение
            --b
            Content-Disposition: attachment; filename="map.bin"
            Content-Transfer-Encoding: base64

            %s
            --b--
            """.formatted(
                    Base64.getEncoder().encodeToString(Bytes.utf8(SUBJECT).toArray()), FILE)
            .replace("\n", "\r\n");

    private static final NodeProcess NODE = BED.stoppedNode("""
                [node]
                call = N0NOD
                [user N0USR]
                password = secret
                [user Q2USR]
                password = secret
                [mail]
                call = N0NOD-8
                [mail-list net]
                members = Q2AAA, Q2BBB
                [mail-gateway]
                smtp = %s
                pop3 = %s
                certificate = server.pem
                internet-to-radio = yes
                accept-from = *@example.org
                [mail-route relay]
                protocol = smtp
                address = tcp:127.0.0.1:%s
                to = SMTP:*
                immediate = no
                options = tls=implicit, trust=server.pem, from=gate@example.org
                [mail-route fetch]
                protocol = pop3
                address = tcp:127.0.0.1:%s
                login = gate
                password = provider's secret
                options = tls=implicit, trust=server.pem, from=gate@example.org
                """.formatted(SMTP, POP3, RELAY, PROVIDER));

    @BeforeAll
    static void start() throws IOException {
        run(
                "openssl",
                "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
                        + " -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out certificate.pem");
        Files.writeString(
                file("server.pem"), Files.readString(file("certificate.pem")) + Files.readString(file("key.pem")));
        NODE.start();
        BED.tcp(POP3).expect("+OK");
    }

    @Test
    void curlRoundTripsAMessageThatOutlivesAKill() throws IOException {
        Files.writeString(file("sent.eml"), E_MAIL);
        curl("--ssl-reqd --user N0USR:secret --mail-from somebody@example.org --mail-rcpt q2usr@radio.invalid"
                + " --upload-file sent.eml smtp://127.0.0.1:" + SMTP);
        NODE.close();
        NODE.start();
        BED.tcp(POP3).expect("+OK");

        String number = firstNumber(NODE.shell("mail:list Q2USR"));
        String shown = NODE.shell("mail:read " + number);
        for (String part : List.of("From: N0USR", "Cc: N0USR", SUBJECT, "map.bin (10 bytes)", "Наводнение")) {
            assertTrue(shown.contains(part), shown);
        }
        String received = curl("--ssl-reqd --user Q2USR:secret pop3://127.0.0.1:" + POP3 + "/1");
        for (String part : List.of(header(E_MAIL, "Subject"), "filename=map.bin", FILE, "From: N0USR@radio.invalid")) {
            assertTrue(received.contains(part), received);
        }
        curl("--user Q2USR:secret --request DELE --head pop3://127.0.0.1:" + POP3 + "/1");
        Wait.until("the inbox to empty", () -> !NODE.shell("mail:list Q2USR").contains(SUBJECT));
    }

    @Test
    void mailGoesOutThroughARelayAndItsAnswerIsFetched() throws IOException {
        NODE.shell("mail:send --from N0USR ann@example.org Roads All are open");
        assertTrue(NODE.shell("mail:queue").contains("SMTP:ann@example.org"));
        assertTrue(NODE.shellFailure("mail:forward relay").contains("failed"));

        try (ServerSocket relay = behindTls(RELAY)) {
            CompletableFuture<String> forwarding =
                    CompletableFuture.supplyAsync(() -> NODE.shell("mail:forward relay"));
            Dialogue server = BED.add(Dialogue.over(relay.accept())).send("220 relay\r\n");
            answer(server, "EHLO radio.invalid", "250 relay");
            answer(server, "MAIL FROM:<gate@example.org>", "250 Ok");
            answer(server, "RCPT TO:<ann@example.org>", "250 Ok");
            answer(server, "DATA", "354 Go on");
            String message = answer(server, "\r\n.", "250 Ok");
            answer(server, "QUIT", "221 Bye");
            assertEquals("Reply-To: gate+N0USR@example.org", header(message, "Reply-To"));
            assertTrue(message.contains("All are open"), message);
            assertTrue(forwarding.join().contains("relay: done (sent 1, received 0)"), forwarding.join());
        }
        assertFalse(NODE.shell("mail:queue").contains("ann@example.org"));

        try (ServerSocket provider = behindTls(PROVIDER)) {
            CompletableFuture<String> fetching = CompletableFuture.supplyAsync(() -> NODE.shell("mail:forward fetch"));
            String headers = "From: ann@example.org\r\nTo: gate+N0USR@example.org\r\nSubject: Re: Roads\r\n\r\n";
            Dialogue server = BED.add(Dialogue.over(provider.accept())).send("+OK\r\n");
            Map<String, String> answers = Map.of(
                    "STAT", "+OK 1 99",
                    "LIST 1", "+OK 1 99",
                    "CAPA", "-ERR",
                    "TOP 1 0", "+OK\r\n" + headers + ".",
                    "RETR 1", "+OK\r\n" + headers + "Thanks\r\n.");
            List<String> asked = new ArrayList<>();
            while (!asked.contains("QUIT")) {
                asked.add(server.expect("\r\n").strip());
                server.send(answers.getOrDefault(asked.get(asked.size() - 1), "+OK") + "\r\n");
            }
            assertTrue(asked.containsAll(List.of("PASS provider's secret", "DELE 1")), asked.toString());
            assertTrue(fetching.join().contains("received 1"), fetching.join());
        }
        assertTrue(NODE.shell("mail:list N0USR").contains("Re: Roads"));
        assertFalse(NODE.log().contains("secret"));
    }

    @Test
    void aMailProgramStaysConnectedWhileBothPluginsAreUpdated() {
        Dialogue program = BED.tcp(SMTP);
        String login =
                Base64.getEncoder().encodeToString(Bytes.utf8("\0N0USR\0secret").toArray());
        program.send("HELO test\r\nAUTH PLAIN " + login + "\r\n").expect("235");
        program.send("MAIL FROM:<>\r\nRCPT TO:<net@radio.invalid>\r\nDATA\r\n").expect("354");
        program.send("Subject: Across\r\n\r\nBefore, ");
        NODE.shell("plugin:update mail");
        program.send("between, ");
        NODE.shell("plugin:update mail-gateway");
        program.send("after\r\n.\r\n").expect("250 2.0.0");
        assertTrue(NODE.shell("mail:read " + firstNumber(NODE.shell("mail:list Q2BBB")))
                .contains("Before, between, after"));
    }

    @Test
    void theSysopSendsSavesAndBacksUp() throws IOException {
        Files.write(file("photo.jpg"), new byte[] {1, 2, 3});
        Files.writeString(file("text.txt"), "Café\r\n", StandardCharsets.UTF_16);
        NODE.shell("mail:send --type bulletin --text " + file("text.txt") + " --attach " + file("photo.jpg")
                + " ALL@WW News");
        String number = firstNumber(NODE.shell("mail:list --folder bulletins"));
        assertTrue(NODE.shell("mail:read " + number).contains("Café"));
        NODE.shell("mail:save " + number + " 1 " + file("saved.jpg"));
        assertEquals(-1, Files.mismatch(file("photo.jpg"), file("saved.jpg")));
        assertTrue(NODE.shell("mail:export " + file("mail.zip")).contains("Messages written"));
        NODE.shell("mail:backup " + file("backup.db"));
        assertTrue(NODE.shellFailure("mail:backup " + file("backup.db")).contains("is there already"));
        assertTrue(NODE.shell("mail:verify").contains("whole"));
        NODE.shell("mail:delete " + number);
        assertTrue(NODE.shellFailure("mail:read " + number).contains("there is no message"));
        assertTrue(NODE.shellFailure("mail:send Q2FAR@N0BBS Lost Text").contains("no route leads to Q2FAR@N0BBS"));
    }

    private static ServerSocket behindTls(int port) throws IOException {
        ServerSocket plain = Loopback.listen(Loopback.freePort());
        plain.setSoTimeout((int) Wait.PATIENCE.toMillis());
        BED.debian(
                        NODE.home(),
                        "socat",
                        "-d",
                        "-d",
                        "OPENSSL-LISTEN:" + port + ",bind=127.0.0.1,reuseaddr,cert=server.pem,verify=0",
                        "TCP:" + Loopback.address(plain.getLocalPort()))
                .awaitOutput("listening on");
        return plain;
    }

    private static String answer(Dialogue server, String line, String reply) {
        String heard = server.expect(line + "\r\n");
        server.send(reply + "\r\n");
        return heard;
    }

    private static String curl(String arguments) {
        return run("curl", "--disable --silent --show-error --noproxy * --cacert certificate.pem " + arguments);
    }

    private static String run(String name, String arguments) {
        Program program = BED.debian(NODE.home(), name, arguments.split(" ", -1));
        assertEquals(0, program.awaitExit(), program::output);
        return program.output();
    }

    private static Path file(String name) {
        return NODE.home().resolve(name);
    }

    private static String header(String message, String name) {
        return message.lines()
                .filter(line -> line.startsWith(name + ": "))
                .findFirst()
                .orElseThrow();
    }

    private static String firstNumber(String listing) {
        return listing.lines().skip(1).findFirst().orElseThrow().split(" ", 2)[0];
    }
}

package radio.trellis.mailgateway.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jakarta.mail.MessagingException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.subethamail.smtp.MessageHandler;
import org.subethamail.smtp.RejectException;
import org.subethamail.smtp.auth.EasyAuthenticationHandlerFactory;
import org.subethamail.smtp.server.SMTPServer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.socket.Tls;
import radio.trellis.mailgateway.internal.mime.MimeReader;

/** The relay is SubEthaSMTP's own server. The POP3 server is a second gateway's, so both ends of TLS are tried. */
class InternetTest {
    private static final String FROM = "from=gate@example.org";

    private static Path pem = Path.of("");

    private final Bench bench;
    private final List<String> envelopes = new CopyOnWriteArrayList<>();
    private final List<Bytes> relayed = new CopyOnWriteArrayList<>();
    private final SMTPServer relay;
    private volatile boolean busy;

    InternetTest() throws IOException {
        bench = new Bench(Optional.empty(), List.of("*@example.org"));
        relay = SMTPServer.port(0)
                .bindAddress(InetAddress.getLoopbackAddress())
                .hostName("relay.invalid")
                .insertReceivedHeaders(false)
                .requireTLS()
                .requireAuth()
                .startTlsSocketFactory(Tls.serving(pem))
                .authenticationHandlerFactory(new EasyAuthenticationHandlerFactory(
                        (name, password, context) -> assertEquals("N0USR secret", name + " " + password)))
                .messageHandlerFactory(context -> new Recorder())
                .build();
        relay.start();
    }

    private final class Recorder implements MessageHandler {
        private final StringJoiner envelope = new StringJoiner(" ");

        @Override
        public void from(String from) {
            envelope.add(from);
        }

        @Override
        public void recipient(String recipient) throws RejectException {
            if (recipient.startsWith("nobody") || busy) {
                throw busy ? new RejectException(451, "try later") : new RejectException(550, "no such user");
            }
            envelope.add(recipient);
        }

        @Override
        public String data(InputStream data) throws IOException {
            relayed.add(Bytes.copyOf(data.readAllBytes()));
            envelopes.add(envelope.toString());
            return "Ok";
        }

        @Override
        public void done() {}
    }

    /** Made afresh, so that no key is in the repository. */
    @BeforeAll
    static void makeCertificate(@TempDir Path folder)
            throws IOException, InterruptedException, GeneralSecurityException {
        Path file = folder.resolve("keys.p12");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", file.toString()));
        command.addAll(List.of("-genkeypair -keyalg EC -alias a -dname CN=test -ext san=ip:127.0.0.1 -storepass secret"
                .split(" ", -1)));
        assertEquals(0, new ProcessBuilder(command).start().waitFor());
        char[] password = "secret".toCharArray();
        KeyStore store = KeyStore.getInstance(file.toFile(), password);
        pem = Files.writeString(
                folder.resolve("server.pem"),
                block("CERTIFICATE", store.getCertificate("a").getEncoded())
                        + block("PRIVATE KEY", store.getKey("a", password).getEncoded()));
    }

    @AfterEach
    void stop() {
        relay.stop();
        bench.close();
    }

    @Test
    void mailWaitsForATrustedAndWillingRelay() throws MailRefusedException, MessagingException {
        String untrusted = bench.call("smtp", relay.getPortAllocated(), FROM);
        assertTrue(untrusted.startsWith("failed") && untrusted.contains("certification"), untrusted);
        bench.mail.post(Bench.letter("N0USR", "ann@example.org", "nobody@example.org")
                .subject("Привет")
                .build());
        busy = true;
        assertEquals("done (sent 0, received 0)", bench.call("smtp", relay.getPortAllocated(), FROM, "trust=" + pem));
        assertEquals(1, bench.mail.routes().get(0).queued());

        busy = false;
        assertEquals("done (sent 1, received 0)", bench.call());
        assertEquals(List.of("gate@example.org ann@example.org"), envelopes);
        MimeReader sent = new MimeReader(relayed.get(0), Bench.ADDRESSES);
        assertEquals("Привет", sent.subject());
        assertEquals(List.of("gate+N0USR@example.org"), sent.addressesIn("Reply-To"));
        assertTrue(bench.inbox("N0USR")
                .get(0)
                .body()
                .contains("nobody@example.org: internet refused it: 550 no such user"));
    }

    @Test
    void strangersAndTheInternetAreNotRelayed() throws MailRefusedException {
        bench.call("smtp", relay.getPortAllocated(), "trust=" + pem);
        bench.mail.post(Bench.letter("Q2FAR", "ann@example.org").build());
        bench.mail.post(Bench.letter("eve@example.com", "ann@example.org")
                .property(Letter.NOTICE, "")
                .build());
        assertEquals("done (sent 0, received 0)", bench.call());
        assertEquals(List.of(), envelopes);
        assertTrue(bench.inbox("Q2FAR").get(0).body().contains("Q2FAR may not send to the internet"));
    }

    @Test
    void beyondLoopbackAProgramNeedsAPlaceInTheAllowListAndTls() throws IOException {
        try (Bench guarded = new Bench(Optional.of(pem), List.of(), List.of("192.0.2.0/24"))) {
            guarded.callFrom("198.51.100.7", guarded.smtp, "NOOP\r\n", "421 4.3.2 This address is not allowed");
            guarded.callFrom("198.51.100.7", guarded.pop3, "CAPA\r\n", "-ERR This address is not allowed");
            guarded.callFrom("192.0.2.7", guarded.smtp, "EHLO test\r\nAUTH LOGIN\r\n", "530 Must issue a STARTTLS");
            guarded.callFrom("192.0.2.7", guarded.pop3, "USER N0USR\r\n", "-ERR use STLS first");
        }
    }

    @Test
    void aServerWithoutTlsIsToldNoPassword() throws IOException {
        try (Bench plain = new Bench(Optional.empty(), List.of())) {
            assertTrue(bench.call("smtp", plain.smtp).contains("STARTTLS"));
            assertTrue(bench.call("pop3", plain.pop3).contains("STLS"));
            assertTrue(plain.call("pop3", bench.pop3, "tls=none").contains("internet-to-radio is off"));
        }
    }

    @Test
    void onlyListedSendersAreFetchedAndTheRestStaysOnTheServer() throws IOException, MailRefusedException {
        try (Bench provider = new Bench(Optional.of(pem), List.of())) {
            String tagged =
                    "From: Ann <ann@example.org>\r\nTo: gate+q2usr@example.org\r\nCc: bob@example.com\r\n\r\nOne\r\n";
            for (String text : List.of(
                    tagged,
                    tagged,
                    "From: ann@example.org\r\nTo: gate@example.org\r\nSubject: q2low: Two\r\n\r\n",
                    "From: ann@example.org\r\nTo: bob%example.com@winlink.org\r\n\r\nFor no station\r\n",
                    "From: eve@example.com\r\nTo: gate+q2usr@example.org\r\n\r\nNot listed\r\n",
                    "\r\n\r\nNo header\r\n")) {
                provider.mail.post(Bench.letter("Q2FAR", "N0USR")
                        .original("mime", Bytes.utf8(text))
                        .build());
            }
            assertEquals("done (sent 0, received 2)", bench.call("pop3", provider.pop3, FROM, "trust=" + pem));
            Letter fetched = bench.inbox("Q2USR").get(0);
            assertEquals(
                    "SMTP:ann@example.org [SMTP:bob@example.com] One\n",
                    fetched.from() + " " + fetched.cc() + " " + fetched.body());
            assertEquals(1, bench.inbox("Q2LOW").size());
            assertEquals(3, provider.inbox("N0USR").size());
            assertEquals(0, bench.mail.routes().get(0).queued());

            bench.call("smtp", provider.smtp, "trust=" + pem);
            bench.mail.post(Bench.letter("N0USR", "SMTP:Q2USR@radio.invalid").build());
            assertEquals("done (sent 1, received 0)", bench.call());
            assertEquals(1, provider.inbox("Q2USR").size());
        }
    }

    @Test
    void fetchedMailThatNamesAWinlinkStationAsItsSenderIsNotRelayed() throws MailRefusedException {
        bench.call("smtp", relay.getPortAllocated(), "trust=" + pem);
        bench.mail.post(Bench.letter("SMTP:N0USR@winlink.org", "ann@example.org")
                .original(MimeReader.FORMAT, Bytes.utf8("From: N0USR@winlink.org\r\n\r\nText\r\n"))
                .build());
        bench.call();
        assertEquals(List.of("N0NOD@radio.invalid N0USR@winlink.org"), envelopes, "only the notice goes");
    }

    @Test
    void anEmailFromWinlinksDomainIsNoStationsMail() throws IOException, MailRefusedException {
        assertEquals(
                List.of("SMTP:N0USR@winlink.org First\n", "SMTP:ann@example.org Second\n"),
                fetchAheadOfAGoodMessage("From: N0USR@winlink.org"));
    }

    @Test
    void anImpossibleWinlinkCopyLeavesTheMessageReadable() throws IOException, MailRefusedException {
        assertEquals(
                List.of("SMTP:ann@example.org First\n", "SMTP:ann@example.org Second\n"),
                fetchAheadOfAGoodMessage("From: ann@example.org\r\nCc: no.reply%winlink.org@winlink.org"));
    }

    private static List<String> fetchAheadOfAGoodMessage(String headers) throws IOException, MailRefusedException {
        try (Bench provider = new Bench(Optional.empty(), List.of());
                Bench node = new Bench(Optional.empty(), List.of("*"))) {
            for (String text : List.of(headers + "\r\n\r\nFirst\r\n", "From: ann@example.org\r\n\r\nSecond\r\n")) {
                provider.mail.post(Bench.letter("Q2FAR", "N0USR")
                        .original(MimeReader.FORMAT, Bytes.utf8(text))
                        .build());
            }
            String outcome = node.call("pop3", provider.pop3, "tls=none", "deliver-to=Q2USR");
            assertTrue(outcome.startsWith("done"), outcome);
            return node.inbox("Q2USR").stream()
                    .map(letter -> letter.from() + " " + letter.body())
                    .sorted()
                    .toList();
        }
    }

    private static String block(String label, byte[] content) {
        return "-----BEGIN " + label + "-----\n" + Base64.getMimeEncoder().encodeToString(content) + "\n-----END "
                + label + "-----\n";
    }
}

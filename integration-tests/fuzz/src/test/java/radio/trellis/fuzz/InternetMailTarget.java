package radio.trellis.fuzz;

import jakarta.mail.MessagingException;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.socket.DatagramListener;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.core.internal.Kernel;
import radio.trellis.core.internal.host.Host;
import radio.trellis.core.internal.loop.EventLoop;
import radio.trellis.mail.internal.PostOffice;
import radio.trellis.mailgateway.internal.Gateway;
import radio.trellis.mailgateway.internal.Settings;
import radio.trellis.mailgateway.internal.internet.Fetches;
import radio.trellis.mailgateway.internal.mime.Addresses;
import radio.trellis.mailgateway.internal.mime.MimeReader;
import radio.trellis.mailgateway.internal.mime.MimeWriter;

/** SMTP and POP3 sessions, fetched mail, and MIME there and back. Sessions have threads, so they run on the real loop. */
final class InternetMailTarget extends Target {
    private static final Endpoint SMTP = Endpoint.parse("127.0.0.1:25");
    private static final Endpoint POP3 = Endpoint.parse("127.0.0.1:110");
    private static final Addresses ADDRESSES = Settings.defaults().addresses();
    private static final MailAddress USER = MailAddress.parse("N0USR");
    private static final String ENVELOPE =
            "EHLO x\r\nAUTH PLAIN AE4wVVNSAHNlY3JldA==\r\nMAIL FROM:<a@example.org>\r\nRCPT TO:<"
                    + ADDRESSES.toInternet(USER) + ">\r\nDATA\r\n";

    /** Leaves a message and a login that are half done, then the session. */
    private static final String GOODBYE = "\r\n.\r\n" + "QUIT\r\n".repeat(4);

    private static final String MESSAGE = String.join(
            "\r\n",
            "From: A <a@example.org>",
            "To: " + ADDRESSES.toInternet(USER),
            "Subject: =?utf-8?q?Hi?=",
            "X-Priority: 1",
            "Date: Fri, 2 Jan 2026 03:04:00 +0000",
            "Content-Type: multipart/mixed; boundary=b",
            "",
            "--b",
            "Content-Type: text/plain; charset=utf-8",
            "Content-Transfer-Encoding: quoted-printable",
            "",
            "Te=78t",
            "--b",
            "Content-Disposition: attachment; filename*=utf-8''a.txt",
            "Content-Transfer-Encoding: base64",
            "",
            "eA==",
            "--b--",
            "");

    InternetMailTarget() {
        super("submitted", "retrieved", "fetched");
    }

    @Override
    void prepare(Bench bench, Script script) {
        Lazy<Server> server = new Lazy<>(() -> bench.closing(new Server()));

        script.on('m', InternetMailTarget::convert)
                .on(
                        'f',
                        message -> reach(
                                "fetched",
                                Fetches.letterIn(message, StandIn.of(Mail.class, Map.of()))
                                        .isPresent()))
                .on('s', text -> server.get().converse(SMTP, text.toLatin1()))
                .on(
                        'd',
                        text -> reach(
                                "submitted",
                                server.get()
                                        .converse(SMTP, ENVELOPE + text.toLatin1())
                                        .contains("Stored")))
                .on(
                        'p',
                        text -> reach(
                                "retrieved",
                                server.get().converse(POP3, text.toLatin1()).contains("Subject")));
    }

    @Override
    List<String> vocabulary() {
        return List.of("bundles/services/mail-gateway/src/main");
    }

    @Override
    List<Seed> seeds() {
        return List.of(
                Seed.of('m', MESSAGE),
                Seed.of('m', MESSAGE.replace("mixed", "alternative").replace("text/plain", "text/html")),
                Seed.of(
                        'm',
                        "To: a@example.org, G: b@example.org;\r\nContent-Type: message/rfc822\r\n\r\nSubject: x\r\n\r\nText"),
                Seed.of('f', MESSAGE),
                Seed.of('f', "From: a@example.org\r\nTo: node+N0USR@example.org\r\nCc: b@example.org\r\n\r\nText"),
                Seed.of(
                        'f',
                        "From: a@example.org\r\nDelivered-To: node@example.org\r\nSubject: N0USR-1: Hi\r\n\r\nText"),
                Seed.of('s', ENVELOPE + "Subject: x\r\n\r\n..Text\r\n.\r\nRSET\r\nVRFY x\r\nNOOP"),
                Seed.of(
                        's',
                        "AUTH LOGIN\r\n\r\nAUTH LOGIN\r\nTjBVU1I=\r\nc2VjcmV0\r\nMAIL FROM:<a> SIZE=1\r\nHELP RCPT"),
                Seed.of('d', MESSAGE)
                        .then(
                                'p',
                                "CAPA\r\nUSER N0USR\r\nPASS secret\r\nSTAT\r\nLIST\r\nUIDL 1\r\nTOP 1 1\r\nRETR 1\r\nDELE 1\r\nRSET"));
    }

    private static void convert(Bytes message) {
        Letter letter;
        try {
            letter = read(message);
        } catch (MessagingException | IOException refusal) {
            return;
        }
        RoundTrip.same(true, Bytes.EMPTY, unused -> {
            read(new MimeWriter(ADDRESSES).bytes(letter));
            return true;
        });
    }

    private static Letter read(Bytes message) throws MessagingException, IOException {
        MimeReader reader = new MimeReader(message, ADDRESSES);
        Letter.Builder letter = reader.letter(USER, Instant.EPOCH);
        reader.mailAddressesIn("To").forEach(letter::to);
        return letter.build();
    }

    /** A gateway and its store, on a host that has no sockets. */
    private static final class Server implements Closeable {
        private final EventLoop loop = new EventLoop();
        private final Kernel kernel = new Kernel(loop, scope -> new Socketless());
        private final Node node = kernel.nodeFor("fuzz");
        private final Running<Caller> caller = node.startEngine("caller", Caller::new);
        private final Running<PostOffice> store;

        private record Caller(Scope scope) implements Service {}

        Server() throws IOException {
            Settings usual = Settings.defaults();
            Settings settings = new Settings(
                    Optional.of(SMTP),
                    Optional.of(POP3),
                    usual.allow(),
                    usual.addresses(),
                    usual.home(),
                    usual.certificate(),
                    usual.senders(),
                    usual.internetToRadio(),
                    usual.acceptFrom());
            store = node.startApplication(
                    "mail",
                    scope -> new PostOffice(
                            scope, radio.trellis.mail.internal.Settings.defaults(Frames.NODE.withSsid(8))));
            Mail mail = store.call(office -> office);
            node.startApplication("gateway", scope -> new Gateway(scope, settings, mail, Accounts.users()));
        }

        /** Says it all at once, and returns the answers. BDAT is left out, since it may rightly wait for more. */
        String converse(Endpoint server, String text) throws Exception {
            CompletableFuture<String> ended = new CompletableFuture<>();
            StringBuilder answers = new StringBuilder();
            caller.run(running -> {
                Circuit circuit = running.scope()
                        .switchboard()
                        .offer(Address.tcp(server), Address.parse("tcp:127.0.0.1:40000"))
                        .orElseThrow();
                circuit.handleWith(new ConnectionHandler() {
                    @Override
                    public void received(Message message) {
                        answers.append(message.bytes().toLatin1());
                    }

                    @Override
                    public void closed(CloseReason reason) {
                        ended.complete(answers.toString());
                    }
                });
                circuit.send(Message.stream(Bytes.latin1(text.replaceAll("(?i)BDAT", "NOOP") + GOODBYE)));
            });
            return ended.get(50, TimeUnit.SECONDS);
        }

        @Override
        public void close() {
            store.finish();
            kernel.close();
            loop.close();
        }
    }

    private static final class Socketless implements Host {
        @Override
        public void dial(Circuit circuit) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void spawn(Circuit circuit, List<String> command, Map<String, String> environment) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Registration listen(Address address, Consumer<Optional<String>> trouble) {
            return () -> {};
        }

        @Override
        public UdpSocket bindUdp(Endpoint endpoint, DatagramListener listener) {
            throw new UnsupportedOperationException();
        }
    }
}

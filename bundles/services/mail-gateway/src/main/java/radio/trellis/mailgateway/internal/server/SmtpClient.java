package radio.trellis.mailgateway.internal.server;

import jakarta.mail.MessagingException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.subethamail.smtp.MessageHandler;
import org.subethamail.smtp.RejectException;
import org.subethamail.smtp.auth.EasyAuthenticationHandlerFactory;
import org.subethamail.smtp.auth.LoginFailedException;
import org.subethamail.smtp.internal.proxy.ProxyHandler;
import org.subethamail.smtp.internal.server.ServerThread;
import org.subethamail.smtp.server.SMTPServer;
import org.subethamail.smtp.server.Session;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.mailgateway.internal.mime.MimeReader;
import radio.trellis.mailgateway.internal.mime.Pieces;

/** A mail program that sends. SubEthaSMTP speaks the protocol; only a user who has logged in can begin a message. */
final class SmtpClient extends Client implements MessageHandler {
    private static final int MAX_RECIPIENTS = 200;

    private final List<MailAddress> recipients = new ArrayList<>();
    private @Nullable Session session;
    private Optional<String> helo = Optional.empty();

    SmtpClient(Servers servers, Connection connection) {
        super(servers, connection);
    }

    @Override
    void converse() throws IOException {
        SMTPServer server = SMTPServer.port(0)
                .hostName(servers.settings().addresses().domain())
                .softwareName("Trellis")
                .insertReceivedHeaders(false)
                .maxMessageSize(MimeReader.rawLimit(servers.mail()))
                .maxRecipients(MAX_RECIPIENTS)
                .fromAddressValidator(ignored -> true)
                .enableTLS(offersTls())
                .requireTLS(needsTls())
                .startTlsSocketFactory(socket -> startTls())
                .authenticationHandlerFactory(new EasyAuthenticationHandlerFactory((name, password, context) -> {
                    if (!logIn(name, password)) {
                        throw new LoginFailedException();
                    }
                }))
                .messageHandlerFactory(context -> this)
                .build();
        SyntaxGuard.addTo(server.getCommandHandler());
        // Neither the server nor its thread is started: the node owns the socket.
        session = new Session(server, new ServerThread(server, null, ProxyHandler.NOP), wire, ProxyHandler.NOP);
        helo.ifPresent(session::setHelo);
        session.run();
    }

    @Override
    boolean isAtRest() {
        Session open = Objects.requireNonNull(session);
        boolean resting = !open.isMailTransactionInProgress() && !wire.lastWriteStartsWith("334");
        helo = resting ? open.getHelo() : helo;
        return resting;
    }

    @Override
    void saveTo(State state) {
        helo.ifPresent(name -> state.put("helo", name));
    }

    @Override
    void restoreFrom(State saved) {
        helo = saved.has("helo") ? Optional.of(saved.getString("helo")) : Optional.empty();
    }

    /** The sender is whoever logged in, whatever the program claims. */
    @Override
    public void from(String claimed) throws RejectException {
        if (user.isEmpty()) {
            throw new RejectException(530, "5.7.0 Log in with your callsign and password first");
        }
        if (!servers.mayTransmit(user.get())) {
            throw new RejectException(550, "5.7.1 Your security level does not allow sending");
        }
        recipients.clear();
    }

    @Override
    public void recipient(String text) throws RejectException {
        MailAddress recipient = servers.settings()
                .addresses()
                .fromInternet(text)
                .orElseThrow(() -> new RejectException(553, "5.1.3 That is not a mail address"));
        if (!servers.mail().canDeliver(recipient)) {
            throw new RejectException(550, "5.1.2 No route leads to " + recipient);
        }
        recipients.add(recipient);
    }

    @Override
    public String data(InputStream data) throws RejectException, IOException {
        Session open = Objects.requireNonNull(session);
        try {
            Pieces raw = read(data);
            synchronized (servers.conversions()) {
                return "2.0.0 Stored as " + store(raw.take()).id();
            }
        } catch (IOException e) {
            // A client that leaves half-way, or an upgrade, is not worth SubEthaSMTP's stack trace.
            open.quit();
            throw e;
        } catch (RejectException e) {
            // Quirk: SubEthaSMTP leaves a refused transaction open, against RFC 5321 4.1.1.4.
            open.resetMailTransaction();
            throw e;
        } finally {
            releaseRoom();
        }
    }

    /** Reads to the end even of a message that it refuses. */
    private Pieces read(InputStream data) throws RejectException, IOException {
        Pieces raw = new Pieces();
        raw.write(data.readNBytes(SMALL + 1));
        boolean hasRoom = makeRoom(raw.size());
        int limit = MimeReader.rawLimit(servers.mail());
        if (!hasRoom) {
            wire.cannotResume();
        }
        byte[] piece = new byte[4096];
        for (int count = data.read(piece); count >= 0; count = data.read(piece)) {
            raw.write(piece, 0, hasRoom && raw.size() <= limit ? count : 0);
        }
        wire.restNext();
        if (!hasRoom) {
            throw new RejectException(452, "4.3.1 " + BUSY);
        }
        if (raw.size() > limit) {
            throw new RejectException(
                    552,
                    "5.3.4 The message is too large; the limit is "
                            + servers.mail().maxSize() + " bytes");
        }
        return raw;
    }

    @Override
    public void done() {}

    private Entry store(Bytes raw) throws RejectException {
        Mail mail = servers.mail();

        try {
            Entry entry = mail.post(letter(raw), List.copyOf(recipients)).orElseThrow();
            servers.count("messages submitted");
            return entry;
        } catch (MailRefusedException e) {
            throw e.isTemporary()
                    ? new RejectException(452, "4.3.1 " + e.reason())
                    : new RejectException(552, "5.3.4 " + e.reason());
        } catch (MessagingException | IOException e) {
            throw new RejectException(
                    554, "5.6.0 Cannot read the message: " + AirText.display(String.valueOf(e.getMessage())));
        }
    }

    private Letter letter(Bytes raw) throws MessagingException, IOException {
        MimeReader reader = new MimeReader(raw, servers.settings().addresses());
        MailAddress sender = user.orElseThrow();
        Letter.Builder letter = reader.letter(sender, servers.now());
        reader.mailAddressesIn("To").forEach(letter::to);
        reader.mailAddressesIn("Cc").forEach(letter::cc);
        Set<String> named =
                letter.build().recipients().stream().map(MailAddress::mailbox).collect(Collectors.toSet());
        if (!recipients.stream().map(MailAddress::mailbox).allMatch(named::contains)) {
            letter.property(Letter.BLIND_COPIES, "");
        }
        // Readers are given the original, so it must name the true sender and no blind copy.
        if (reader.mailAddressesIn("From").equals(List.of(sender))
                && reader.addressesIn("From").size() == 1
                && reader.header("Bcc").isEmpty()) {
            letter.original(MimeReader.FORMAT, raw);
        }
        return letter.build();
    }
}

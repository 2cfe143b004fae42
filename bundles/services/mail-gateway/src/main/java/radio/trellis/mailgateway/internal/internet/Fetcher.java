package radio.trellis.mailgateway.internal.internet;

import jakarta.mail.Flags;
import jakarta.mail.MessagingException;
import java.io.IOException;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.InstantSource;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.angus.mail.pop3.POP3Folder;
import org.eclipse.angus.mail.pop3.POP3Message;
import org.eclipse.angus.mail.pop3.POP3Store;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.mail.Route;
import radio.trellis.api.text.AirText;
import radio.trellis.mailgateway.internal.Settings;
import radio.trellis.mailgateway.internal.mime.MimeReader;
import radio.trellis.mailgateway.internal.mime.Pieces;

/** Brings mail from a POP3 server. A message is deleted there only once it is stored here; any other stays there. */
public record Fetcher(Settings settings, Mail mail, InstantSource clock, Consumer<String> complain) implements Errand {
    /** The newest so many on the server are looked at in a call. */
    static final int MAX_EXAMINED = 500;

    private static final int ID_LENGTH = 12;
    private static final Pattern IN_SUBJECT = Pattern.compile("\\s*([A-Za-z]{1,2}\\d[A-Za-z]{1,4}(?:-\\d{1,2})?):.*");

    record Envelope(MailAddress from, List<MailAddress> recipients) {}

    @Override
    public void run(Route route, Exchange exchange, BooleanSupplier stopping) throws MessagingException, IOException {
        if (!settings.internetToRadio()) {
            throw new IOException("internet-to-radio is off in [mail-gateway]");
        }
        Account account = Account.of(route.address(), route.options());
        try (POP3Store server = new POP3Store(account.session("pop3", settings), null)) {
            server.connect(
                    account.server().host(),
                    account.server().port(),
                    route.login().orElse(""),
                    route.password().orElse(""));
            POP3Folder inbox = (POP3Folder) server.getFolder("INBOX");
            inbox.open(POP3Folder.READ_WRITE);
            int count = inbox.getMessageCount();
            for (int number = Math.max(1, count - MAX_EXAMINED + 1);
                    number <= count && !stopping.getAsBoolean();
                    number++) {
                exchange.progress("message " + number + " of " + count);
                POP3Message message = (POP3Message) inbox.getMessage(number);
                try {
                    fetch(message, account, exchange);
                    message.setFlag(Flags.Flag.DELETED, true);
                } catch (MailRefusedException e) {
                    complain.accept("left message " + number + " on " + route + ": " + AirText.display(e.reason()));
                }
                message.invalidate(true);
            }
            inbox.close(true);
        }
    }

    private void fetch(POP3Message message, Account account, Exchange exchange)
            throws MessagingException, IOException, MailRefusedException {
        int limit = MimeReader.rawLimit(mail);
        int size = message.getSize();
        if (size > limit) {
            throw new MailRefusedException("it has " + size + " bytes; the limit is " + limit, false);
        }
        Bytes headers = Bytes.copyOf(message.top(0).readNBytes(limit));
        Envelope envelope = envelope(headers, account);
        Pieces whole = new Pieces();
        message.writeTo(whole);
        exchange.receive(letter(whole.take(), envelope, account), envelope.recipients());
    }

    Envelope envelope(Bytes headers, Account account) throws MailRefusedException {
        try {
            MimeReader reader = new MimeReader(headers, settings.addresses());
            return new Envelope(sender(reader), recipients(reader, account));
        } catch (MessagingException e) {
            throw new MailRefusedException(Errand.describe(e), false);
        }
    }

    Letter letter(Bytes raw, Envelope envelope, Account account) throws MailRefusedException {
        try {
            MimeReader reader = new MimeReader(raw, settings.addresses());
            Letter.Builder letter =
                    reader.letter(envelope.from(), clock.instant()).id(id(raw)).original(MimeReader.FORMAT, raw);
            envelope.recipients().forEach(letter::to);
            reader.mailAddressesIn("Cc").stream()
                    .filter(copy -> copy.isInternet()
                            && tag(settings.addresses().toInternet(copy), account)
                                    .isEmpty())
                    .forEach(letter::cc);
            return letter.build();
        } catch (MessagingException | IOException e) {
            throw new MailRefusedException(Errand.describe(e), false);
        }
    }

    /** An internet address, whatever it looks like: a From header proves nothing, so it never names a station. */
    private MailAddress sender(MimeReader reader) throws MessagingException, MailRefusedException {
        List<String> from = reader.addressesIn("From");
        if (from.size() != 1 || !Settings.lists(settings.acceptFrom(), from.get(0))) {
            throw new MailRefusedException("its sender " + from + " is not in accept-from", false);
        }
        try {
            String[] parts = from.get(0).split("@", 2);
            return new MailAddress(MailAddress.Realm.INTERNET, parts[0], parts.length > 1 ? parts[1] : "");
        } catch (IllegalArgumentException e) {
            throw new MailRefusedException(Errand.describe(e), false);
        }
    }

    private List<MailAddress> recipients(MimeReader reader, Account account)
            throws MessagingException, MailRefusedException {
        Set<MailAddress> named = new LinkedHashSet<>();
        for (String header : List.of("To", "Cc", "Delivered-To")) {
            for (String address : reader.addressesIn(header)) {
                settings.addresses()
                        .fromInternet(tag(address, account).orElse(address))
                        .filter(found -> found.realm() == MailAddress.Realm.RADIO)
                        .ifPresent(named::add);
            }
        }
        if (!named.isEmpty()) {
            return List.copyOf(named);
        }
        Matcher subject = IN_SUBJECT.matcher(reader.subject());
        Optional<MailAddress> other =
                subject.matches() ? Optional.of(MailAddress.radio(subject.group(1), "")) : account.deliverTo();
        return List.of(other.orElseThrow(() -> new MailRefusedException("it names no station", false)));
    }

    /** The station in {@code account+N0USR@example.org}. */
    private static Optional<String> tag(String address, Account account) {
        return account.from()
                .map(own -> Pattern.compile(
                                Pattern.quote(own.name()) + "\\+([^@]+)@" + Pattern.quote(own.at()),
                                Pattern.CASE_INSENSITIVE)
                        .matcher(address))
                .filter(Matcher::matches)
                .map(tagged -> tagged.group(1));
    }

    /** The same each time, so that a message whose deletion was cut short is known when it is fetched again. */
    private static String id(Bytes raw) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(raw.toBuffer());
            String digits = new BigInteger(1, digest.digest()).toString(Character.MAX_RADIX);
            return digits.substring(digits.length() - ID_LENGTH);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }
}

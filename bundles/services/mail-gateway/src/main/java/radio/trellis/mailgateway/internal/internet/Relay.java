package radio.trellis.mailgateway.internal.internet;

import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.eclipse.angus.mail.smtp.SMTPAddressFailedException;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.Offer;
import radio.trellis.api.mail.Route;
import radio.trellis.api.user.Users;
import radio.trellis.mailgateway.internal.Settings;
import radio.trellis.mailgateway.internal.mime.MimeWriter;

/** Sends a route's mail through an SMTP server. */
public record Relay(Settings settings, Mail mail, Users users) implements Errand {
    private static final int FIRST_PERMANENT_CODE = 500;

    @Override
    public void run(Route route, Exchange exchange, BooleanSupplier stopping) throws MessagingException, IOException {
        Account account = Account.of(route.address(), route.options());
        Session session = account.session("smtp", settings);
        try (SMTPTransport server = new SMTPTransport(session, null)) {
            server.connect(
                    account.server().host(),
                    account.server().port(),
                    route.login().orElse(null),
                    route.password().orElse(null));
            while (!stopping.getAsBoolean()) {
                List<Offer> next = exchange.take(1);
                if (next.isEmpty()) {
                    break;
                }
                Offer offer = next.get(0);
                Optional<Letter> letter = mail.read(offer.number());
                if (letter.isPresent() && maySend(letter.get())) {
                    exchange.progress("sending message " + offer.number() + ", "
                            + offer.entry().size() + " bytes");
                    send(server, compose(letter.get(), account), offer.number(), offer.recipients(), exchange);
                } else {
                    exchange.rejected(offer.number(), offer.entry().from() + " may not send to the internet from here");
                }
            }
        }
    }

    /** Mail from the internet never goes back to it, so no list or route can make an open relay. */
    private boolean maySend(Letter letter) {
        MailAddress from = letter.from();
        if (from.isInternet() || letter.type() == Letter.Type.BULLETIN) {
            return false;
        }
        if (from.mailbox().equals(mail.call().base())) {
            return true;
        }
        return settings.senders().isEmpty()
                ? Callsign.tryParse(from.name()).flatMap(users::find).isPresent()
                : Settings.lists(settings.senders(), from.mailbox());
    }

    private MimeMessage compose(Letter letter, Account account) throws MessagingException, IOException {
        MimeWriter writer = new MimeWriter(settings.addresses());
        MimeMessage message = writer.compose(letter);
        if (account.from().isPresent()) {
            MailAddress own = account.from().get();
            String tag = settings.addresses().toInternet(letter.from()).split("@", 2)[0];
            message.setFrom(new InternetAddress(
                    own.name() + "@" + own.at(), letter.from().name() + " by radio"));
            InternetAddress replyTo = new InternetAddress();
            replyTo.setAddress(own.name() + "+" + tag + "@" + own.at());
            message.setReplyTo(new InternetAddress[] {replyTo});
        }
        return message;
    }

    /** A server that refuses one recipient is sent nothing, so try again without those that it will never take. */
    private void send(
            SMTPTransport server, MimeMessage message, long number, List<MailAddress> recipients, Exchange exchange)
            throws MessagingException {
        MimeWriter writer = new MimeWriter(settings.addresses());
        try {
            server.sendMessage(message, recipients.stream().map(writer::address).toArray(InternetAddress[]::new));
            exchange.sent(number);
        } catch (SMTPSendFailedException e) {
            if (e.getCommand().startsWith("MAIL") || e.getReturnCode() < 0) {
                // It is the account or the link that is at fault, not this message.
                throw e;
            }
            if (e.getReturnCode() >= FIRST_PERMANENT_CODE) {
                exchange.rejected(number, Errand.describe(e));
            }
            exchange.deferred(number);
        } catch (SendFailedException e) {
            List<MailAddress> rest = new ArrayList<>(recipients);
            for (Throwable cause = e.getCause(); cause != null; cause = cause.getCause()) {
                if (cause instanceof SMTPAddressFailedException refusal
                        && refusal.getReturnCode() >= FIRST_PERMANENT_CODE) {
                    Predicate<MailAddress> refused =
                            recipient -> writer.address(recipient).equals(refusal.getAddress());
                    exchange.rejected(
                            number,
                            refused,
                            String.valueOf(refusal.getMessage()).strip());
                    rest.removeIf(refused);
                }
            }
            if (rest.isEmpty() || rest.size() == recipients.size()) {
                exchange.deferred(number);
            } else {
                send(server, message, number, rest, exchange);
            }
        }
    }
}

package radio.trellis.mailgateway.internal.internet;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.mailgateway.internal.Settings;

/** Opens to the fuzzer what the fetcher makes of a message that a POP3 server has given it. */
public final class Fetches {
    private static final Account ACCOUNT =
            Account.of(Optional.of(Address.parse("tcp:127.0.0.1:110")), Map.of("from", "node@example.org"));

    private Fetches() {}

    /** Empty if the message would be left on the server. */
    public static Optional<Letter> letterIn(Bytes message, Mail mail) {
        Settings usual = Settings.defaults();
        Settings settings = new Settings(
                usual.smtp(),
                usual.pop3(),
                usual.allow(),
                usual.addresses(),
                usual.home(),
                usual.certificate(),
                usual.senders(),
                true,
                List.of("*"));
        Fetcher fetcher = new Fetcher(settings, mail, () -> Instant.EPOCH, complaint -> {});
        try {
            return Optional.of(fetcher.letter(message, fetcher.envelope(message, ACCOUNT), ACCOUNT));
        } catch (MailRefusedException refusal) {
            return Optional.empty();
        }
    }
}

package radio.trellis.mail.internal;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.mail.Delivery;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.text.AirText;
import radio.trellis.mail.internal.route.Provenance;

/** Tells a sender that a message has been given up. */
final class Notices {
    /** Radio protocols lose {@link Letter#NOTICE}, so a notice is known by its subject too. */
    static final String SUBJECT = "Undeliverable: ";

    private static final int QUOTED_SUBJECT = 60;

    private Notices() {}

    /** Empty for a bulletin or another notice. */
    static Optional<Letter> about(Letter letter, List<Delivery> failed, Settings settings, Instant now) {
        if (failed.isEmpty()
                || letter.type() == Letter.Type.BULLETIN
                || letter.properties().containsKey(Letter.NOTICE)
                || letter.subject().startsWith(SUBJECT)) {
            return Optional.empty();
        }
        StringBuilder body = new StringBuilder(settings.hierarchicalAddress())
                .append(" could not deliver your message ")
                .append(letter.id())
                .append(" to:\n\n");
        failed.forEach(each -> body.append("  " + each.recipient() + ": " + each.detail() + "\n"));
        String subject = AirText.display(letter.subject());
        body.append("\nIts subject was: ").append(subject).append('\n');
        return Optional.of(Letter.from(MailAddress.radio(settings.call().base(), ""), now)
                .to(returnAddress(letter))
                .priority(letter.priority())
                .subject(SUBJECT + shorten(subject, QUOTED_SUBJECT))
                .body(body.toString())
                .property(Letter.NOTICE, letter.id())
                .build());
    }

    static String shorten(String text, int most) {
        return text.codePointCount(0, text.length()) <= most
                ? text
                : text.substring(0, text.offsetByCodePoints(0, most));
    }

    /** FBB forwarding gives no BBS with the sender, but the oldest R: line names it. */
    private static MailAddress returnAddress(Letter letter) {
        MailAddress from = letter.from();
        if (from.realm() != MailAddress.Realm.RADIO
                || !from.at().isEmpty()
                || letter.trace().isEmpty()) {
            return from;
        }
        return Provenance.bbsOf(letter.trace().get(letter.trace().size() - 1))
                .map(bbs -> MailAddress.radio(from.name(), bbs))
                .orElse(from);
    }
}

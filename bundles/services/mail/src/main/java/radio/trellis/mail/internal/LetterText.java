package radio.trellis.mail.internal;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Delivery;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.text.AirText;

/** A message as people read it. */
final class LetterText {
    static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private LetterText() {}

    /** Each line is safe to display. */
    static String headers(Entry entry, Letter letter) {
        List<String> lines = new ArrayList<>();
        lines.add("Message: " + entry.number() + " " + entry.id() + " (" + word(entry.type()) + ", "
                + word(entry.priority()) + ")");
        lines.add("Date: " + TIME.format(letter.date()));
        lines.add("From: " + letter.from());
        lines.add("To: " + join(letter.to()));
        if (!letter.cc().isEmpty()) {
            lines.add("Cc: " + join(letter.cc()));
        }
        lines.add("Subject: " + letter.subject());
        for (int i = 0; i < letter.attachments().size(); i++) {
            Attachment file = letter.attachments().get(i);
            lines.add("Attachment " + (i + 1) + ": " + file.name() + " ("
                    + file.content().length() + " bytes)");
        }
        entry.deliveries().forEach(each -> lines.add("Delivery: " + each.recipient() + " " + state(each)));
        lines.addAll(letter.trace());
        return lines.stream().map(AirText::display).collect(Collectors.joining("\n", "", "\n"));
    }

    static String state(Delivery delivery) {
        return word(delivery.status())
                + (delivery.route().isEmpty() ? "" : " via " + delivery.route())
                + (delivery.detail().isEmpty() ? "" : " (" + delivery.detail() + ")");
    }

    static String join(List<MailAddress> addresses) {
        return addresses.stream().map(MailAddress::toString).collect(Collectors.joining(", "));
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}

package radio.trellis.b2f.internal.format;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;

/** Writes a Winlink message. */
public final class B2Writer {
    static final String FORMAT = "b2f";

    /** A property with the MID in the letter case that it came in. */
    static final String EXACT_ID = "b2f-mid";

    /** Of the header as it is sent. A longer subject is given whole in the text. */
    private static final int MAX_SUBJECT = 128;

    private static final Bytes LINE_END = Bytes.latin1("\r\n");
    private static final DateTimeFormatter DATE =
            DateTimeFormatter.ofPattern("uuuu/MM/dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);

    private B2Writer() {}

    /** The MID of the copy for these recipients. A blind copy has its own, or the peer would take it for a duplicate. */
    public static String id(Letter letter, List<MailAddress> recipients, boolean forBbs) {
        if (recipients.size() == 1 && isBlind(letter, recipients.get(0))) {
            return FbbText.digest(letter.id() + " " + recipients.get(0));
        }
        String id = letter.properties().getOrDefault(EXACT_ID, letter.id());
        // Between BBSes a bulletin keeps its BID, by which they know that they have it. They name no file after it.
        boolean flooded = forBbs && letter.type() == Letter.Type.BULLETIN;
        // Quirk: a MID ends at an @.
        if (id.contains("@") || !(flooded || isFitMid(id))) {
            return FbbText.digest(letter.id());
        }
        return letter.properties().containsKey(EXACT_ID) ? id : FbbText.shortId(id);
    }

    /** Whether the others must not learn of this recipient. */
    public static boolean isBlind(Letter letter, MailAddress recipient) {
        return letter.properties().containsKey(Letter.BLIND_COPIES) && !isNamed(letter, recipient);
    }

    /** Quirk: Pat and Winlink Express name a file after a MID, whatever is in it. */
    static boolean isFitMid(String id) {
        return id.matches("[!-~&&[^/\\\\:*?\"<>|]]+");
    }

    private static boolean isNamed(Letter letter, MailAddress recipient) {
        return letter.recipients().stream().anyMatch(each -> each.mailbox().equals(recipient.mailbox()));
    }

    /** For the transfer's header. The subject itself is in the message. */
    public static String title(Letter letter) {
        return letter.subject().replaceAll("[^ -~]", "?");
    }

    /**
     * The message as it came, if it came by B2F and needs no change.
     *
     * @param recipients whom the peer is to deliver it to. The headers must name them, as B2F has no envelope
     * @param trace R: lines to go on top of the body, for a BBS
     */
    public static Bytes write(Letter letter, List<MailAddress> recipients, List<String> trace, String mailbox) {
        boolean allNamed = recipients.stream().allMatch(each -> isNamed(letter, each));
        Optional<Bytes> original = letter.originalIn(FORMAT);
        if (original.isPresent() && allNamed && trace.isEmpty()) {
            return original.get();
        }
        String subject = letter.subject().isBlank() ? "No subject" : letter.subject();
        String heading = HeaderText.shorten(subject, MAX_SUBJECT);
        String written = (heading.equals(subject) ? "" : "Subject: " + subject + "\n\n") + letter.body();
        // Winlink takes no message with an empty body.
        String text = FbbText.traceLines(trace) + (written.isEmpty() ? "\n" : written).replace("\n", "\r\n");
        Bytes body = HeaderText.bytesOf(text);
        List<String> lines = new ArrayList<>();
        lines.add("Mid: " + id(letter, recipients, !trace.isEmpty()));
        lines.add("Date: " + DATE.format(letter.date()));
        lines.add("Type: "
                + switch (letter.type()) {
                    case PRIVATE -> "Private";
                    case BULLETIN -> "Bulletin";
                    case TRAFFIC -> "Traffic";
                });
        lines.add("From: " + address(letter.from(), !trace.isEmpty()));
        (allNamed ? letter.to() : recipients).forEach(to -> lines.add("To: " + address(to, true)));
        letter.cc().stream().filter(cc -> allNamed).forEach(cc -> lines.add("Cc: " + address(cc, true)));
        lines.add("Subject: " + HeaderText.encode(heading));
        lines.add("Mbo: " + mailbox);
        lines.add("Content-Type: text/plain; charset="
                + HeaderText.charsetFor(text).name());
        lines.add("Content-Transfer-Encoding: 8bit");
        lines.add("Body: " + body.length());
        for (Attachment file : letter.attachments()) {
            String name = file.name().isBlank() ? "attachment" : file.name();
            lines.add("File: " + file.content().length() + " " + HeaderText.encode(name));
        }
        List<Bytes> parts = new ArrayList<>(List.of(Bytes.latin1(String.join("\r\n", lines) + "\r\n\r\n"), body));
        letter.attachments().forEach(file -> parts.addAll(List.of(LINE_END, file.content())));
        parts.add(letter.attachments().isEmpty() ? Bytes.EMPTY : LINE_END);
        return Bytes.join(parts);
    }

    private static String address(MailAddress address, boolean withBbs) {
        if (address.isInternet()) {
            return "SMTP:" + address.name() + "@" + address.at();
        }
        return address.at().isEmpty() || !withBbs ? address.name() : address.name() + "@" + address.at();
    }
}

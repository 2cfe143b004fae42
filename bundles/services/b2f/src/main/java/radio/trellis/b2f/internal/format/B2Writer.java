package radio.trellis.b2f.internal.format;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;

/** Writes a Winlink message. */
public final class B2Writer {
    static final String FORMAT = "b2f";

    /** A property with the MID in the letter case that it came in. */
    static final String EXACT_ID = "b2f-mid";

    private static final Bytes LINE_END = Bytes.latin1("\r\n");
    private static final DateTimeFormatter DATE =
            DateTimeFormatter.ofPattern("uuuu/MM/dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);

    private B2Writer() {}

    /** Quirk: a MID ends at an {@code @}, and Pat names a file after it. A BID may hold any character. */
    public static String id(Letter letter) {
        // A bulletin keeps its slashes, since other BBSes know it by its BID.
        boolean unfit = letter.id().matches(letter.type() == Letter.Type.BULLETIN ? ".*@.*" : ".*[@/\\\\].*");
        return letter.properties()
                .getOrDefault(EXACT_ID, unfit ? FbbText.digest(letter.id()) : FbbText.shortId(letter.id()));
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
        Set<String> named =
                letter.recipients().stream().map(MailAddress::mailbox).collect(Collectors.toSet());
        boolean allNamed = recipients.stream().allMatch(each -> named.contains(each.mailbox()));
        Optional<Bytes> original = letter.originalIn(FORMAT);
        if (original.isPresent() && allNamed && trace.isEmpty()) {
            return original.get();
        }
        String text = FbbText.traceLines(trace) + letter.body().replace("\n", "\r\n");
        Bytes body = HeaderText.bytesOf(text);
        List<String> lines = new ArrayList<>();
        lines.add("Mid: " + id(letter));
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
        lines.add("Subject: " + HeaderText.encode(letter.subject().isBlank() ? "No subject" : letter.subject()));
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

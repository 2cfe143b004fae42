package radio.trellis.b2f.internal.format;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.text.AirText;
import radio.trellis.b2f.internal.wire.Proposal;

/** A message between BBSes: R: lines, an empty line and the text. The rest is in its proposal and title. */
public final class FbbText {
    private static final String FORMAT = "fbb";

    /** A property with the title as it came, a character a byte. */
    private static final String EXACT_TITLE = "fbb-title";

    private static final int MAX_NAME = 6;
    private static final int MAX_AT = 40;
    private static final int MAX_ID = 12;
    private static final int MAX_TITLE = 80;

    /** More than the store takes, and few enough to hold. */
    private static final int MAX_TRACE = 1000;

    private static final Pattern TRACE = Pattern.compile("(R:\\d{6}[^\r\n]*)(?:\r\n|\r|\n|\\z)");
    private static final Pattern ORIGIN = Pattern.compile("@:?([A-Z0-9][A-Z0-9#._-]{0,63})");
    private static final DateTimeFormatter TRACE_TIME = DateTimeFormatter.ofPattern("'R:'uuMMdd/HHmm", Locale.ROOT);

    private FbbText() {}

    /** Its sender is placed at the BBS of the last R: line, so that a reply finds its way. */
    public static Letter read(Proposal proposal, String title, Bytes text, Instant now) throws MalformedException {
        String whole = text.toLatin1();
        List<String> trace = new ArrayList<>();
        Bytes body = Bytes.latin1(takeTrace(whole, trace::add));
        String first = trace.isEmpty() ? "" : trace.get(trace.size() - 1);
        Matcher origin = ORIGIN.matcher(first.toUpperCase(Locale.ROOT));
        Letter.Builder letter = Letter.from(
                        address(proposal.from(), origin.find() ? origin.group(1) : ""),
                        date(first).orElse(now))
                .id(proposal.id())
                .type(
                        switch (proposal.type().toUpperCase(Locale.ROOT)) {
                            case "B" -> Letter.Type.BULLETIN;
                            case "T" -> Letter.Type.TRAFFIC;
                            default -> Letter.Type.PRIVATE;
                        })
                .to(address(proposal.to(), proposal.at()))
                .subject(HeaderText.guess(Bytes.latin1(title)))
                .property(EXACT_TITLE, title)
                .body(HeaderText.guess(body))
                .original(FORMAT, body);
        trace.forEach(letter::trace);
        return letter.build();
    }

    /** Why the protocol cannot carry a message to a recipient. */
    public static Optional<String> obstacle(Entry entry, MailAddress recipient) {
        if (entry.attachments() > 0) {
            return Optional.of("FBB forwarding carries no attachments");
        }
        return fits(recipient) ? Optional.empty() : Optional.of("FBB forwarding carries names of up to six characters");
    }

    /** A sender whose name does not fit in a proposal is named in the text. */
    public static Bytes write(Letter letter, List<String> trace) {
        String from = fits(letter.from()) ? "" : "From: " + letter.from() + "\n\n";
        String body = letter.originalIn(FORMAT)
                .orElseGet(() -> HeaderText.bytesOf(from + letter.body()))
                .toLatin1()
                .replaceAll("\r\n|\r|\n", "\r\n");
        return Bytes.latin1(traceLines(trace) + body + (body.isEmpty() || body.endsWith("\n") ? "" : "\r\n"));
    }

    /** A character a byte. A long one is cut between letters, since half of one would spoil the others' charset. */
    public static String title(Letter letter) {
        String subject = letter.subject();
        while (HeaderText.bytesOf(subject).length() > MAX_TITLE) {
            subject = subject.substring(0, subject.offsetByCodePoints(subject.length(), -1));
        }
        return letter.properties()
                .getOrDefault(EXACT_TITLE, HeaderText.bytesOf(subject).toLatin1());
    }

    /** The fields of a proposal from its type to its recipient. */
    public static String envelope(Letter letter, MailAddress recipient, String ourCall, String peerCall) {
        String at = recipient.at().isEmpty() ? peerCall : recipient.at();
        int cut = at.length() <= MAX_AT ? at.length() : at.lastIndexOf('.', MAX_AT);
        return String.join(
                " ",
                letter.type().name().substring(0, 1),
                fits(letter.from()) ? letter.from().mailbox() : ourCall,
                at.substring(0, cut < 0 ? MAX_AT : cut),
                recipient.mailbox());
    }

    /** A proposal names one recipient and a BBS takes a BID once, so each further recipient has a BID of their own. */
    public static String id(Entry entry, MailAddress recipient) {
        boolean first = entry.deliveries().get(0).recipient().equals(recipient);
        return first ? shortId(entry.id()) : digest(entry.id() + " " + recipient);
    }

    static String shortId(String id) {
        return id.length() <= MAX_ID ? id : digest(id);
    }

    static String traceLines(List<String> trace) {
        return trace.isEmpty() ? "" : String.join("\r\n", trace) + "\r\n\r\n";
    }

    /** Passes on the R: lines that a text starts with, and returns the rest. */
    static String takeTrace(String text, Consumer<String> lines) {
        Matcher line = TRACE.matcher(text);
        for (int taken = 0; taken < MAX_TRACE && line.lookingAt(); taken++) {
            lines.accept(line.group(1));
            line.region(line.end(), text.length());
        }
        return line.regionStart() == 0
                ? text
                : text.substring(line.regionStart()).replaceFirst("^(\r\n|\r|\n)", "");
    }

    private static boolean fits(MailAddress address) {
        return !address.isInternet() && address.mailbox().length() <= MAX_NAME;
    }

    static String digest(String text) {
        long bits = UUID.nameUUIDFromBytes(Bytes.utf8(text).toArray()).getLeastSignificantBits();
        String digits = Long.toUnsignedString(bits, Character.MAX_RADIX).toUpperCase(Locale.ROOT);
        return digits.substring(digits.length() - MAX_ID);
    }

    private static MailAddress address(String name, String at) throws MalformedException {
        try {
            return MailAddress.radio(name, at);
        } catch (IllegalArgumentException e) {
            throw new MalformedException("'" + AirText.display(name + "@" + at) + "' is not a BBS address");
        }
    }

    private static Optional<Instant> date(String traceLine) {
        try {
            String time = traceLine.substring(0, Math.min(traceLine.length(), "R:yymmdd/hhmm".length()));
            return Optional.of(LocalDateTime.parse(time, TRACE_TIME).toInstant(ZoneOffset.UTC));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }
}

package radio.trellis.mail.internal;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;

/** What the store refuses outright. */
final class Limits {
    static final int MAX_RECIPIENTS = 200;
    static final int MAX_ATTACHMENTS = 100;
    static final int MAX_TRACE = 200;
    static final int MAX_PROPERTIES = 64;
    static final int MAX_LINE = 1000;

    private static final Pattern ID = Pattern.compile("[!-~]{0,64}");
    private static final int ROOM_FOR_HEADERS = 64 * 1024;

    private Limits() {}

    static void check(Letter letter, List<MailAddress> recipients, int maxSize) throws MailRefusedException {
        atMost(letter.size(), maxSize, "bytes");
        // An encoding such as quoted-printable may triple the size.
        atMost(sizeOfOriginal(letter), 3L * maxSize + ROOM_FOR_HEADERS, "bytes as it was sent");
        atMost(Math.max(recipients.size(), letter.to().size() + letter.cc().size()), MAX_RECIPIENTS, "recipients");
        atMost(letter.attachments().size(), MAX_ATTACHMENTS, "attachments");
        atMost(letter.trace().size(), MAX_TRACE, "R: lines");
        atMost(letter.properties().size(), MAX_PROPERTIES, "extra headers");
        int longest = Stream.of(
                        Stream.of(letter.subject()),
                        letter.attachments().stream().map(Attachment::name),
                        letter.trace().stream(),
                        letter.properties().keySet().stream(),
                        letter.properties().values().stream())
                .flatMap(lines -> lines)
                .mapToInt(String::length)
                .max()
                .orElse(0);
        atMost(longest, MAX_LINE, "characters in its subject or another header");
        if (!ID.matcher(letter.id()).matches()) {
            throw new MailRefusedException("a message's identifier has up to 64 printable characters", false);
        }
    }

    static int sizeOfOriginal(Letter letter) {
        return letter.original().map(kept -> kept.bytes().length()).orElse(0);
    }

    private static void atMost(long actual, long limit, String what) throws MailRefusedException {
        if (actual > limit) {
            throw new MailRefusedException("the message has " + actual + " " + what + "; the limit is " + limit, false);
        }
    }
}

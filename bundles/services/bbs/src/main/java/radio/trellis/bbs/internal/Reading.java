package radio.trellis.bbs.internal;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;

/** The commands that read and kill messages. */
record Reading(Mail mail, MailAddress user, Screen screen) {
    private static final int MAX_NUMBERS = 20;
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    static List<Long> numbers(String argument) {
        List<String> words = List.of(argument.split("[ ,]+", -1));
        if (words.size() > MAX_NUMBERS || !words.stream().allMatch(word -> word.matches("\\d{1,15}"))) {
            throw new IllegalArgumentException("Give the numbers of up to " + MAX_NUMBERS + " messages");
        }
        return words.stream().map(Long::valueOf).toList();
    }

    /** Somebody else's mail is answered like mail that is not there. */
    Letter letter(long number) {
        return visible(number)
                .flatMap(entry -> mail.read(number))
                .orElseThrow(() -> new IllegalArgumentException(missing(number)));
    }

    void read(long number, boolean withTrace) {
        Optional<Letter> found = visible(number).flatMap(entry -> mail.read(number));
        if (found.isEmpty()) {
            screen.line(missing(number));
            return;
        }
        Letter letter = found.get();
        screen.line("From: " + letter.from());
        screen.line("To: " + joined(letter.to()));
        if (!letter.cc().isEmpty()) {
            screen.line("Cc: " + joined(letter.cc()));
        }
        screen.line("Date: " + TIME.format(letter.date()));
        screen.line("BID: " + letter.id());
        screen.line("Subject: " + letter.subject());
        letter.trace().stream().filter(line -> withTrace).forEach(screen::line);
        screen.line("");
        screen.text(letter.body());
        for (int i = 0; i < letter.attachments().size(); i++) {
            Attachment file = letter.attachments().get(i);
            screen.line("[Attached: " + file.name() + ", " + file.content().length() + " bytes. YA " + number + " "
                    + (i + 1) + " downloads it]");
        }
        screen.line("[End of message " + number + "]");
        mail.markRead(number, user);
    }

    /** A bulletin is its sender's to kill. NTS traffic is killed by whoever takes it on for delivery. */
    void kill(long number) {
        Optional<Entry> entry = visible(number);
        if (entry.isEmpty()) {
            screen.line(missing(number));
            return;
        }
        boolean isOwn = entry.get().from().mailbox().equals(user.mailbox());
        List<Folder> folders = switch (entry.get().type()) {
            case BULLETIN -> isOwn ? List.of(Folder.BULLETINS) : List.of();
            case TRAFFIC -> List.of(Folder.TRAFFIC, Folder.inbox(user), Folder.of(Folder.Kind.SENT, user));
            case PRIVATE ->
                List.of(Folder.inbox(user), Folder.of(Folder.Kind.OUTBOX, user), Folder.of(Folder.Kind.SENT, user));
        };
        boolean killed = false;
        for (Folder folder : folders) {
            killed |= mail.remove(folder, number);
        }
        screen.line("Message " + number + (killed ? " killed" : " is not yours to kill"));
    }

    private Optional<Entry> visible(long number) {
        return mail.find(number).filter(entry -> entry.isPublic() || entry.concerns(user));
    }

    private static String missing(long number) {
        return "There is no message " + number + " for you";
    }

    private static String joined(List<MailAddress> addresses) {
        return addresses.stream().map(MailAddress::toString).collect(Collectors.joining(", "));
    }
}

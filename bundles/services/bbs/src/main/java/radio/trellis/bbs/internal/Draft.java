package radio.trellis.bbs.internal;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.service.State;
import radio.trellis.api.terminal.LineReader;
import radio.trellis.api.text.TextFiles;

/** A message that a user is typing. */
final class Draft {
    private static final Pattern ENVELOPE = Pattern.compile("([^<$]+?) *(?:< *\\S+)? *(?:\\$([!-~]{0,12}))?");
    static final String END_OF_TEXT = "\u001a";
    private static final int MAX_SUBJECT = 200;
    private static final String ASK_FOR_TEXT = "Enter the text. End with /EX or Ctrl-Z, or drop it with /AB";

    private final Letter.Type type;
    private final List<MailAddress> recipients;
    private final String id;
    private final StringBuilder text = new StringBuilder();
    private String subject = "";

    /** Why it will be refused. The rest is still read, or it would be taken for commands. */
    private String fault = "";

    private Draft(Letter.Type type, List<MailAddress> recipients, String id) {
        this.type = type;
        this.recipients = recipients;
        this.id = id;
    }

    /** From {@code SP CALL @ BBS $BID}. Any {@code < FROM} is passed over: users write as themselves. */
    static Draft begin(String word, String argument, Mail mail, Screen screen) {
        Matcher envelope = ENVELOPE.matcher(argument);
        if (!envelope.matches()) {
            throw new IllegalArgumentException("Use SP CALL, SP CALL @ BBS, SB TOPIC @ AREA or ST ZIP @ NTSxx");
        }
        Letter.Type type = switch (word) {
            case "SB" -> Letter.Type.BULLETIN;
            case "ST" -> Letter.Type.TRAFFIC;
            default -> Letter.Type.PRIVATE;
        };
        List<MailAddress> recipients = Stream.of(envelope.group(1).split("[,;]", -1))
                .map(typed -> MailAddress.parse(type == Letter.Type.PRIVATE ? typed : "BBS:" + typed))
                .toList();
        String id = Objects.requireNonNullElse(envelope.group(2), "").toUpperCase(Locale.ROOT);
        if (type != Letter.Type.PRIVATE && recipients.size() > 1) {
            throw new IllegalArgumentException("A bulletin or a radiogram has one address");
        }
        if (!id.isEmpty() && mail.knows(id)) {
            throw new IllegalArgumentException("A message with that BID has been here already");
        }
        recipients.stream().filter(each -> type == Letter.Type.PRIVATE).forEach(each -> requireRoute(mail, each));
        screen.line("Subject:");
        return new Draft(type, recipients, id);
    }

    static Draft replyTo(Letter letter, Mail mail, Screen screen) {
        requireRoute(mail, letter.from());
        Draft draft = new Draft(Letter.Type.PRIVATE, List.of(letter.from()), "");
        draft.subject =
                letter.subject().regionMatches(true, 0, "Re:", 0, 3) ? letter.subject() : "Re: " + letter.subject();
        screen.line("To " + letter.from() + ": " + draft.subject);
        screen.line(ASK_FOR_TEXT);
        return draft;
    }

    static Draft restore(State saved) {
        Draft draft = new Draft(
                Letter.Type.valueOf(saved.getString("type")),
                saved.getList("recipients").stream()
                        .map(part -> MailAddress.parse(part.getString("address")))
                        .toList(),
                saved.getString("id"));
        draft.text.append(saved.getString("text"));
        draft.subject = saved.getString("subject");
        draft.fault = saved.getString("fault");
        return draft;
    }

    /** Takes a line, and returns whether the draft is finished with. */
    boolean take(LineReader.Line line, Board board, MailAddress user, Screen screen) {
        String raw = line.bytes().toLatin1();
        int end = raw.indexOf(END_OF_TEXT);
        String typed = TextFiles.decode(line.bytes().slice(0, end < 0 ? raw.length() : end));
        boolean ends = typed.strip().equalsIgnoreCase("/EX");
        if (typed.strip().matches("(?i)/AB(ORT)?") || (subject.isEmpty() && (typed.isBlank() || ends))) {
            screen.line("Message dropped");
            return true;
        }
        if (subject.isEmpty()) {
            subject = typed.strip();
            fault = subject.length() > MAX_SUBJECT ? "its subject is over " + MAX_SUBJECT + " characters" : "";
            screen.line(ASK_FOR_TEXT);
            return false;
        }
        if (!ends && (end < 0 || !typed.isEmpty())) {
            add(typed, line.tooLong(), board);
        }
        if (ends || end >= 0) {
            screen.line(post(board, user));
        }
        return ends || end >= 0;
    }

    int heldBytes() {
        return text.length();
    }

    State save() {
        return State.part()
                .put("type", type.name())
                .put("recipients", recipients, each -> State.part().put("address", each.toString()))
                .put("id", id)
                .put("text", text.toString())
                .put("subject", subject)
                .put("fault", fault);
    }

    private static void requireRoute(Mail mail, MailAddress recipient) {
        if (!mail.canDeliver(recipient)) {
            throw new IllegalArgumentException("No route leads to " + recipient);
        }
    }

    private void add(String line, boolean tooLong, Board board) {
        if (tooLong) {
            fault = "a line is over " + Visit.MAX_LINE + " bytes";
        } else if (text.length() + line.length() >= board.mail().maxSize()) {
            fault = "it is over the limit of " + board.mail().maxSize() + " bytes";
        } else if (!board.hasRoomFor(text.length())) {
            fault = "the BBS is too busy for a message so long";
        }
        if (fault.isEmpty()) {
            text.append(line).append('\n');
        } else {
            text.setLength(0);
            text.trimToSize();
        }
    }

    private String post(Board board, MailAddress user) {
        if (!fault.isEmpty()) {
            return "*** Message NOT saved: " + fault;
        }
        Letter.Builder letter = Letter.from(user, board.scope().wallClock())
                .id(id)
                .type(type)
                .subject(subject)
                .body(text.toString());
        recipients.forEach(letter::to);
        try {
            Optional<Entry> entry = board.mail().post(letter.build());
            board.scope().counter("messages written").add(entry.isPresent() ? 1 : 0);
            return entry.map(saved -> "Message " + saved.number() + " saved, BID " + saved.id())
                    .orElse("*** Message NOT saved: one with that BID has been here already");
        } catch (MailRefusedException e) {
            return "*** Message NOT saved: " + e.reason();
        }
    }
}

package radio.trellis.web.internal;

import java.io.IOException;
import java.time.Instant;
import java.util.stream.Stream;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.text.AirText;

/** The sysop's mail. */
record MailRoutes(Services services) {
    private static final int PAGE = 50;
    private static final int MAX_FORM = 1 << 20;

    void addTo(Router router) {
        router.sysop("GET /api/mail", this::list);
        router.sysop("POST /api/mail/read", this::read);
        router.sysop("GET /api/mail/attachment", (request, session) -> attachment(request));
        router.sysop("POST /api/mail/send", this::send);
    }

    private Reply list(Request request, Session session) {
        MailAddress own = MailAddress.of(session.call());
        Folder folder = switch (request.optional("folder").orElse("inbox")) {
            case "inbox" -> Folder.inbox(own);
            case "outbox" -> Folder.of(Folder.Kind.OUTBOX, own);
            case "sent" -> Folder.of(Folder.Kind.SENT, own);
            case "bulletins" -> Folder.BULLETINS;
            case "all" -> Folder.ALL;
            default -> throw new Refusal(400, "The folders are inbox, outbox, sent, bulletins and all.");
        };
        return Reply.json(mail().list(folder, request.number("before", Long.MAX_VALUE), PAGE).stream()
                .map(entry -> Reply.object(
                        "number", entry.number(),
                        "stored", entry.stored().toString(),
                        "from", entry.from().toString(),
                        "to", entry.to().stream().map(MailAddress::toString).toList(),
                        "subject", AirText.display(entry.subject()),
                        "unread", entry.isUnreadBy(own)))
                .toList());
    }

    private Reply read(Request request, Session session) throws IOException {
        request.readForm(MAX_FORM);
        Letter letter = letter(request);
        long number = request.number("number");
        MailAddress own = MailAddress.of(session.call());
        if (mail().find(number).filter(entry -> entry.isUnreadBy(own)).isPresent()) {
            mail().markRead(number, own);
        }
        return Reply.json(Reply.object(
                "from", letter.from().toString(),
                "to", letter.recipients().stream().map(MailAddress::toString).toList(),
                "date", letter.date().toString(),
                "subject", AirText.display(letter.subject()),
                "lines",
                        letter.body()
                                .replace("\t", "    ")
                                .lines()
                                .map(AirText::display)
                                .toList(),
                "attachments",
                        letter.attachments().stream()
                                .map(file -> AirText.display(file.name()))
                                .toList()));
    }

    private Reply attachment(Request request) {
        return letter(request).attachments().stream()
                .skip(request.number("index"))
                .findFirst()
                .map(file -> Reply.of("application/octet-stream", file.content()))
                .orElseThrow(() -> new Refusal(404, "The message has no such attachment."));
    }

    private Reply send(Request request, Session session) throws IOException {
        request.readForm(MAX_FORM);
        String body = request.field("body");
        Letter.Builder letter = Letter.from(MailAddress.of(session.call()), Instant.now())
                .subject(request.field("subject").replaceAll("\\R", " "))
                .body(body.endsWith("\n") ? body : body + "\n");
        Stream.of(request.field("to").split(",")).map(MailAddress::parse).forEach(letter::to);
        try {
            return Reply.done("Stored message "
                    + mail().post(letter.build()).orElseThrow().number() + ".");
        } catch (MailRefusedException e) {
            throw new Refusal(e.isTemporary() ? 503 : 400, e.reason());
        }
    }

    private Letter letter(Request request) {
        return mail().read(request.number("number")).orElseThrow(() -> new Refusal(404, "There is no such message."));
    }

    private Mail mail() {
        return services.need(Mail.class);
    }
}

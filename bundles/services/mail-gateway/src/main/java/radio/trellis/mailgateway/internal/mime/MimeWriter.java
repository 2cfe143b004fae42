package radio.trellis.mailgateway.internal.mime;

import jakarta.activation.DataHandler;
import jakarta.activation.DataSource;
import jakarta.mail.MessagingException;
import jakarta.mail.Part;
import jakarta.mail.Session;
import jakarta.mail.internet.ContentDisposition;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import jakarta.mail.internet.MimePart;
import jakarta.mail.internet.ParameterList;
import jakarta.mail.util.ByteArrayDataSource;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;

/** Writes a message as e-mail. Text from the air goes only into encoded values, never into a header's structure. */
public final class MimeWriter {
    private static final String UTF_8 = "UTF-8";
    /** Neither quoted-printable nor base64 can produce this, so it need not be random, and a size stays the same. */
    private static final String BOUNDARY = "=_part";

    private final Addresses addresses;

    public MimeWriter(Addresses addresses) {
        this.addresses = addresses;
    }

    /** For a mail program: what arrived as e-mail is given back exactly. */
    public void write(Letter letter, OutputStream out) throws IOException {
        Optional<Bytes> original = letter.originalIn(MimeReader.FORMAT);
        try {
            if (original.isPresent()) {
                new BytesInput(original.get()).transferTo(out);
            } else {
                compose(letter).writeTo(out);
            }
        } catch (MessagingException e) {
            throw new IOException("message " + letter.id() + " cannot be written as e-mail", e);
        }
    }

    public Bytes bytes(Letter letter) throws IOException {
        Pieces written = new Pieces();
        write(letter, written);
        return written.take();
    }

    public MimeMessage compose(Letter letter) throws MessagingException, IOException {
        MimeMessage message = new MimeMessage(Session.getInstance(new Properties()));
        message.setFrom(address(letter.from()));
        message.setRecipients(MimeMessage.RecipientType.TO, addresses(letter.to()));
        message.setRecipients(MimeMessage.RecipientType.CC, addresses(letter.cc()));
        message.setSubject(oneLine(letter.subject()), UTF_8);
        message.setHeader(
                "Date",
                DateTimeFormatter.RFC_1123_DATE_TIME.format(letter.date().atOffset(ZoneOffset.UTC)));
        if (letter.priority() != Letter.Priority.ROUTINE) {
            message.setHeader("X-Priority", "1");
        }
        if (letter.properties().containsKey(Letter.NOTICE)) {
            message.setHeader("Auto-Submitted", "auto-replied");
        }
        if (letter.attachments().isEmpty()) {
            fill(message, letter.body());
        } else {
            MimeMultipart parts = new Mixed();
            MimeBodyPart text = new MimeBodyPart();
            fill(text, letter.body());
            parts.addBodyPart(text);
            for (Attachment attachment : letter.attachments()) {
                parts.addBodyPart(part(attachment));
            }
            message.setContent(parts);
        }
        // Set first, or Angus Mail looks up this machine's name for an identifier that is replaced at once.
        message.getSession().getProperties().setProperty("mail.from", "mail@" + addresses.domain());
        message.saveChanges();
        message.setHeader("Message-ID", "<" + letter.id().replaceAll("[^\\w-]", "=") + "@" + addresses.domain() + ">");
        return message;
    }

    public InternetAddress address(MailAddress address) {
        InternetAddress internet = new InternetAddress();
        internet.setAddress(addresses.toInternet(address));
        return internet;
    }

    private InternetAddress[] addresses(List<MailAddress> list) {
        return list.stream().map(this::address).toArray(InternetAddress[]::new);
    }

    private static void fill(MimePart part, String body) throws MessagingException {
        byte[] text = body.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_8);
        part.setDataHandler(new DataHandler(new ByteArrayDataSource(text, "text/plain; charset=UTF-8")));
        part.setHeader("Content-Transfer-Encoding", "quoted-printable");
    }

    private static MimeBodyPart part(Attachment attachment) throws MessagingException {
        String name = oneLine(attachment.name()).replaceAll("[/\\\\]", "_");
        String guess = URLConnection.guessContentTypeFromName(name);
        // Base64 is not allowed for message types, and a page from the air is not to be shown as one.
        String type = guess != null && guess.matches("(image|audio|video|application)/.*|text/plain")
                ? guess
                : "application/octet-stream";
        MimeBodyPart part = new MimeBodyPart();
        part.setDataHandler(new DataHandler(new Content(attachment.content(), type)));
        part.setHeader("Content-Type", type);
        part.setHeader("Content-Transfer-Encoding", "base64");
        ParameterList parameters = new ParameterList();
        parameters.set("filename", name.isBlank() ? "attachment" : name, UTF_8);
        part.setHeader("Content-Disposition", new ContentDisposition(Part.ATTACHMENT, parameters).toString());
        return part;
    }

    private static String oneLine(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ");
    }

    private record Content(Bytes bytes, String type) implements DataSource {
        @Override
        public InputStream getInputStream() {
            return new BytesInput(bytes);
        }

        @Override
        public OutputStream getOutputStream() throws IOException {
            throw new IOException("an attachment cannot be changed");
        }

        @Override
        public String getContentType() {
            return type;
        }

        @Override
        public String getName() {
            return "";
        }
    }

    private static final class Mixed extends MimeMultipart {
        Mixed() {
            contentType = "multipart/mixed; boundary=\"" + BOUNDARY + "\"";
        }
    }
}

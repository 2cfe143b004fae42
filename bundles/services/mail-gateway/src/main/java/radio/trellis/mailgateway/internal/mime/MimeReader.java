package radio.trellis.mailgateway.internal.mime;

import jakarta.mail.MessagingException;
import jakarta.mail.Part;
import jakarta.mail.Session;
import jakarta.mail.internet.ContentType;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import jakarta.mail.internet.MimePart;
import jakarta.mail.internet.MimePartDataSource;
import jakarta.mail.internet.MimeUtility;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.text.TextFiles;

/** Reads an e-mail. Whatever is not its plain text becomes an attachment, so that nothing is left out. */
public final class MimeReader {
    /** The format of {@link Letter#original()}. */
    public static final String FORMAT = "mime";

    static final int MAX_DEPTH = 10;
    static final int MAX_PARTS = 200;

    private final MimeMessage message;
    private final Addresses addresses;
    private String body = "";
    private final List<Attachment> attachments = new ArrayList<>();
    private int parts;

    public MimeReader(Bytes bytes, Addresses addresses) throws MessagingException {
        Properties properties = new Properties();
        properties.setProperty("mail.mime.allowutf8", "true");
        properties.setProperty("mail.mime.address.strict", "false");
        this.message = new MimeMessage(Session.getInstance(properties), new BytesInput(bytes));
        this.addresses = addresses;
    }

    /** The most bytes that an e-mail may have, its encoding included. */
    public static int rawLimit(Mail mail) {
        return 2 * mail.maxSize() + 64 * 1024;
    }

    /** All the values of a header, or empty text. */
    public String header(String name) throws MessagingException {
        return Objects.requireNonNullElse(message.getHeader(name, ","), "");
    }

    /** The addresses in a header, as they are written. */
    public List<String> addressesIn(String name) throws MessagingException {
        return Stream.of(InternetAddress.parseHeader(header(name), false))
                .map(InternetAddress::getAddress)
                .toList();
    }

    public List<MailAddress> mailAddressesIn(String name) throws MessagingException {
        return addressesIn(name).stream()
                .flatMap(text -> addresses.fromInternet(text).stream())
                .toList();
    }

    public String subject() throws MessagingException {
        return Objects.requireNonNullElse(message.getSubject(), "");
    }

    /** Everything but its recipients. Call it once. */
    public Letter.Builder letter(MailAddress from, Instant now) throws MessagingException, IOException {
        collect(message, 0);
        Instant date =
                Optional.ofNullable(message.getSentDate()).map(Date::toInstant).orElse(now);
        Letter.Builder letter = Letter.from(from, date).subject(subject()).body(body);
        body = "";
        attachments.forEach(file -> letter.attach(file.name(), file.content()));
        boolean urgent =
                header("X-Priority").matches("[12].*") || header("Importance").equalsIgnoreCase("high");
        if (urgent && Letter.Priority.ofSubject(subject()) == Letter.Priority.ROUTINE) {
            letter.priority(Letter.Priority.PRIORITY);
        }
        if (!header("Auto-Submitted").matches("(?i)(no)?")
                || header("Return-Path").equals("<>")) {
            letter.property(Letter.NOTICE, "");
        }
        return letter;
    }

    private void collect(MimePart part, int depth) throws MessagingException, IOException {
        if (depth > MAX_DEPTH || ++parts > MAX_PARTS) {
            throw new MessagingException(
                    "it has over " + MAX_PARTS + " parts, or over " + MAX_DEPTH + " levels of them");
        }
        if (part.isMimeType("multipart/*")) {
            for (MimePart child : children(part)) {
                collect(child, depth + 1);
            }
            return;
        }
        String name = part.getFileName();
        if (name == null && part.isMimeType("text/plain") && !Part.ATTACHMENT.equalsIgnoreCase(part.getDisposition())) {
            body = body.isEmpty() ? text(part) : body + "\n" + text(part);
        } else {
            attachments.add(new Attachment(name == null ? nameFor(part) : decoded(name), content(part)));
        }
    }

    /** Decodes twice, first for the size, so that a large part is held only once. */
    private static Bytes content(MimePart part) throws MessagingException, IOException {
        try (InputStream counted = part.getInputStream();
                InputStream in = part.getInputStream()) {
            return Bytes.read(in, Math.toIntExact(counted.transferTo(OutputStream.nullOutputStream())));
        }
    }

    /** Of alternatives, the plain one alone: airtime is short. */
    private static List<MimePart> children(MimePart part) throws MessagingException {
        MimeMultipart multipart = new MimeMultipart(new MimePartDataSource(part));
        boolean alternatives = part.isMimeType("multipart/alternative");
        List<MimePart> children = new ArrayList<>();
        for (int i = 0; i < multipart.getCount(); i++) {
            MimePart child = (MimePart) multipart.getBodyPart(i);
            if (alternatives && child.isMimeType("text/plain")) {
                return List.of(child);
            }
            children.add(child);
        }
        return children;
    }

    /** Many programs declare no charset, or ASCII, and send something else. */
    private static String text(MimePart part) throws MessagingException, IOException {
        String declared = new ContentType(part.getContentType()).getParameter("charset");
        if (declared == null || declared.equalsIgnoreCase("us-ascii")) {
            return TextFiles.decode(content(part));
        }
        try {
            return content(part).decode(Charset.forName(MimeUtility.javaCharset(declared)));
        } catch (IllegalArgumentException e) {
            throw new MessagingException("its text is in the unknown character set " + declared, e);
        }
    }

    private static String nameFor(MimePart part) throws MessagingException {
        return part.isMimeType("text/html")
                ? "message.html"
                : part.isMimeType("message/rfc822") ? "message.eml" : "part";
    }

    /** Quirk: RFC 2047 forbids encoded words in a file name, but many programs write them. */
    private static String decoded(String name) {
        try {
            return MimeUtility.decodeText(name);
        } catch (UnsupportedEncodingException e) {
            return name;
        }
    }
}

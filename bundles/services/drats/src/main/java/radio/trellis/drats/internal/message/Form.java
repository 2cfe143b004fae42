package radio.trellis.drats.internal.message;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.mail.Attachment;
import radio.trellis.drats.internal.transfer.Folders;

/** A D-RATS form: fields, a path and attachments. What it does not understand, it keeps. */
public final class Form {
    static final String SOURCE = "src";
    static final String DESTINATION = "dst";
    static final String ID = "mid";
    static final String HOP = "e";

    private static final String EMAIL = "email";
    private static final int MAX_ATTACHMENTS = 100;

    /** Quirk: D-RATS escapes values once more than XML needs, and drops an ampersand that is not. */
    private static final List<Map.Entry<String, String>> ENTITIES = List.of(
            Map.entry("<", "&lt;"), Map.entry(">", "&gt;"), Map.entry("\"", "&quot;"), Map.entry("'", "&apos;"));

    private final Document document;
    private final Element form;
    private final Element path;

    private Form(Document document, Element form) {
        this.document = document;
        this.form = form;
        this.path = Xml.children(form, "path").stream().findFirst().orElseGet(() -> Xml.add(form, "path", ""));
    }

    public static Form parse(Bytes xml) throws MalformedException {
        Document document = Xml.parse(xml);
        NodeList forms = document.getElementsByTagName("form");
        if (forms.getLength() != 1
                || !(forms.item(0) instanceof Element form)
                || Xml.children(form, "title").size() != 1) {
            throw new MalformedException("the XML does not hold one form with one title");
        }
        return new Form(document, form);
    }

    /** The template for a plain message. */
    public static Form email(String subject, String message) {
        try {
            return parse(Bytes.latin1("<xml><form id='email'><title>Email Message</title></form></xml>"))
                    .set("subject", "Subject", "text", subject)
                    .set("message", "Message", "multiline", message);
        } catch (MalformedException e) {
            throw new IllegalStateException(e);
        }
    }

    public Bytes toXml() {
        return Xml.write(document);
    }

    /** A field's value, or empty text. */
    public String value(String id) {
        return field(id).map(Form::valueOf).orElse("");
    }

    /** Whether a subject and a text say all that it does. */
    boolean isPlain() {
        return form.getAttribute("id").equals(EMAIL)
                && fields().stream()
                        .allMatch(field ->
                                Set.of("subject", "message", "to", "cc").contains(field.getAttribute("id")));
    }

    String subject() {
        return Stream.of(value("_auto_subject"), value("subject"), Xml.text(form, "title"))
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("Form")
                .replaceAll("\\s+", " ");
    }

    /** For somebody without D-RATS. */
    String readable() {
        if (isPlain()) {
            return value("message") + "\n";
        }
        StringBuilder text = new StringBuilder(Xml.text(form, "title")).append("\n\n");
        for (Element field : fields()) {
            String value = valueOf(field);
            String caption = unescape(Xml.text(field, "caption"));
            text.append((caption + (value.contains("\n") ? ":\n" : ": ") + value).strip())
                    .append('\n');
        }
        return text.toString();
    }

    /** Sets a field's value, adding the field if it is not there. */
    Form set(String id, String caption, String type, String value) {
        Element field = field(id).orElseGet(() -> {
            Element added = Xml.add(form, "field", "");
            added.setAttribute("id", id);
            Xml.add(added, "caption", caption);
            return added;
        });
        Xml.remove(field, "entry");
        String escaped = value.replace("&", "&amp;");
        for (Map.Entry<String, String> entity : ENTITIES) {
            escaped = escaped.replace(entity.getKey(), entity.getValue());
        }
        Xml.add(field, "entry", escaped).setAttribute("type", type);
        return this;
    }

    /** One element of the path, or empty text. */
    public String path(String name) {
        return Xml.text(path, name);
    }

    List<String> pathList(String name) {
        return Xml.texts(path, name);
    }

    Form setPath(String name, String... values) {
        Xml.remove(path, name);
        Stream.of(values).forEach(value -> Xml.add(path, name, value));
        return this;
    }

    /** Each station adds itself, the first included. */
    Form addHop(String station) {
        Xml.add(path, HOP, station);
        return this;
    }

    /** Its attachments, which together may inflate to {@code limit} bytes. */
    List<Attachment> attachments(int limit) throws MalformedException {
        List<Attachment> attachments = new ArrayList<>();
        int left = limit;
        for (Element element : Xml.children(form, "att")) {
            if (attachments.size() == MAX_ATTACHMENTS) {
                throw new MalformedException("the form has more than " + MAX_ATTACHMENTS + " attachments");
            }
            try {
                Bytes content =
                        Zlib.inflate(Bytes.copyOf(Base64.getMimeDecoder().decode(element.getTextContent())), left);
                left -= content.length();
                attachments.add(new Attachment(Folders.safeName(element.getAttribute("name")), content));
            } catch (IllegalArgumentException e) {
                throw new MalformedException("an attachment is not in base64");
            }
        }
        return attachments;
    }

    void attach(Attachment attachment) {
        // D-RATS can open neither of two attachments that share a name.
        List<String> taken = Xml.children(form, "att").stream()
                .map(other -> other.getAttribute("name"))
                .toList();
        String name = Folders.safeName(attachment.name());
        String encoded = Base64.getEncoder()
                .encodeToString(Zlib.deflate(attachment.content()).toArray());
        Xml.add(form, "att", encoded)
                .setAttribute("name", taken.contains(name) ? (taken.size() + 1) + "-" + name : name);
    }

    int attachmentsHash() {
        return Xml.texts(form, "att").hashCode();
    }

    Form dropAttachments() {
        Xml.remove(form, "att");
        return this;
    }

    private List<Element> fields() {
        return Xml.children(form, "field");
    }

    private Optional<Element> field(String id) {
        return fields().stream()
                .filter(field -> field.getAttribute("id").equals(id))
                .findFirst();
    }

    private static String valueOf(Element field) {
        List<Element> choices = Xml.children(field, "entry").stream()
                .flatMap(entry -> Xml.children(entry, "choice").stream())
                .toList();
        return unescape(
                choices.isEmpty()
                        ? Xml.text(field, "entry")
                        : choices.stream()
                                .filter(choice -> choice.getAttribute("set").equals("y"))
                                .map(choice -> choice.getTextContent().strip())
                                .collect(Collectors.joining(", ")));
    }

    private static String unescape(String escaped) {
        String text = escaped;
        for (Map.Entry<String, String> entity : ENTITIES) {
            text = text.replace(entity.getValue(), entity.getKey());
        }
        return text.replace("&amp;", "&");
    }
}

package radio.trellis.drats.internal.message;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.drats.internal.transfer.TooLargeException;

/**
 * Turns forms into letters and back.
 *
 * @param station this node's name in D-RATS
 */
public record Translator(String station) {
    /** What a rich form's XML is called while it crosses Winlink or e-mail. */
    public static final String ATTACHED_FORM = "drats-form.xml";

    private static final String FORMAT = "drats-form";
    private static final String FOR = "for";
    private static final String TO = "to";
    private static final String CC = "cc";
    private static final int ID_LENGTH = 12;
    private static final int MAX_ADDRESS = 320;
    private static final int MAX_ADDRESSES = 100;
    private static final int MAX_SUBJECT = 120;
    private static final Pattern IN_BRACKETS = Pattern.compile("(WL2K:)?.*<([^<>]+)>\\s*");

    /** A letter, and those of its recipients (or the next hop) that this copy is for. */
    public record Posting(Letter letter, List<MailAddress> envelope) {}

    /** Makes a form one that starts here, for some addresses or an explicit path. */
    public Form address(Form form, String destination, String id) {
        return form.setPath(Form.SOURCE, station)
                .setPath(
                        Form.DESTINATION,
                        destination.contains("@") ? destination : destination.toUpperCase(Locale.ROOT))
                .setPath(Form.ID, id)
                .setPath(Form.HOP)
                .setPath(FOR)
                .setPath(TO)
                .setPath(CC);
    }

    /** For a form that {@code sender} has handed over. The form is used up. */
    public Posting toLetter(Form form, String sender, Instant now, int maxSize) throws MalformedException {
        List<String> route = split(form.path(Form.DESTINATION).isEmpty() ? station : form.path(Form.DESTINATION), ";");
        if (route.isEmpty() || route.size() > MAX_ADDRESSES) {
            throw new MalformedException("the form's path does not have from 1 to " + MAX_ADDRESSES + " stations");
        }
        String last = route.get(route.size() - 1);
        if (form.pathList(Form.HOP).contains(station) && !last.equalsIgnoreCase(station)) {
            throw new MalformedException("the form has been here before");
        }
        int next =
                route.stream().map(hop -> hop.toUpperCase(Locale.ROOT)).toList().indexOf(station) + 1;
        boolean lastLeg = next >= route.size() - 1;

        // A gateway that wrote path/for has sent each recipient a copy. If dst has changed, somebody has forwarded one.
        boolean copied = form.path(FOR).equals(last);
        boolean typedCc = form.isPlain() && form.path(FOR).isEmpty();
        List<MailAddress> to = addresses(copied ? form.pathList(TO) : split(last, ","));
        List<MailAddress> cc = addresses(copied ? form.pathList(CC) : split(typedCc ? form.value(CC) : "", "[,;]"));
        List<MailAddress> envelope = new ArrayList<>(addresses(split(lastLeg ? last : route.get(next), ",")));
        if (lastLeg && typedCc) {
            envelope.addAll(cc);
        }

        String subject = form.subject();
        Letter.Builder letter = Letter.from(author(form, sender), now)
                .id(id(form))
                .subject(subject.substring(0, Math.min(MAX_SUBJECT, subject.length())))
                .body(form.readable())
                .original(FORMAT, form.addHop(station).toXml());
        to.forEach(letter::to);
        cc.forEach(letter::cc);
        form.attachments(maxSize).forEach(file -> letter.attach(file.name(), file.content()));
        if (!form.isPlain()) {
            letter.attach(ATTACHED_FORM, form.dropAttachments().toXml());
        }
        return new Posting(letter.build(), envelope.stream().distinct().toList());
    }

    /** The copy for one recipient, to be handed to {@code nextHop}. */
    public Form toForm(Letter letter, MailAddress recipient, String nextHop) {
        Optional<Form> original = letter.originalIn(FORMAT).flatMap(Translator::tryParse);
        List<String> route =
                split(original.map(form -> form.path(Form.DESTINATION)).orElse(""), ";");
        if (route.size() > 1 && letter.recipients().stream().noneMatch(recipient::equals)) {
            return original.orElseThrow();
        }
        Form form = original.orElseGet(() -> compose(letter));
        boolean arrives = !recipient.isInternet() && recipient.mailbox().equals(mailbox(nextHop));
        form.setPath(Form.DESTINATION, arrives ? nextHop : written(recipient));
        if (letter.recipients().size() > 1) {
            form.setPath(FOR, form.path(Form.DESTINATION))
                    .setPath(TO, letter.to().stream().map(MailAddress::toString).toArray(String[]::new))
                    .setPath(CC, letter.cc().stream().map(MailAddress::toString).toArray(String[]::new));
            if (form.isPlain()) {
                form.set(TO, "To", "text", written(letter.to())).set(CC, "Cc", "text", written(letter.cc()));
            }
        }
        return form;
    }

    /** A station's name as a mail address. D-STAR puts spaces before a suffix. */
    static MailAddress addressOf(String name) {
        return MailAddress.radio(
                name.strip().replaceAll("[^A-Za-z0-9/_-]+", "-").replaceFirst("^[/_-]+", "X"), "");
    }

    private static String mailbox(String name) {
        return addressOf(name).mailbox();
    }

    private Form compose(Letter letter) {
        if (letter.size() > Xml.MAX_SIZE) {
            throw new TooLargeException(Xml.MAX_SIZE);
        }
        List<Attachment> files = new ArrayList<>(letter.attachments());
        Optional<Form> attached = Optional.empty();
        for (Attachment file : letter.attachments()) {
            if (attached.isEmpty() && file.name().equalsIgnoreCase(ATTACHED_FORM)) {
                attached = tryParse(file.content());
                attached.ifPresent(found -> files.remove(file));
            }
        }
        Form form = attached.orElseGet(() -> Form.email(letter.subject(), letter.body()));
        if (attached.isPresent() && !gist(form.readable()).equals(gist(letter.body()))) {
            form.set("_covering", "Covering message", "multiline", letter.subject() + "\n\n" + letter.body());
        }
        files.forEach(form::attach);
        return address(form, "", letter.id())
                .setPath(Form.SOURCE, written(letter.from()))
                .addHop(station);
    }

    /** What is left of a text after other systems have wrapped it and changed its character set. */
    private static String gist(String text) {
        return text.replaceAll("[^A-Za-z0-9]", "");
    }

    /** The same for a form that is sent twice, and short enough for Winlink. */
    private static String id(Form form) {
        if (form.path(Form.ID).isEmpty()) {
            return "";
        }
        String identity =
                String.join("\n", form.path(Form.ID), form.path(Form.DESTINATION), form.subject(), form.readable());
        String files = Integer.toString(form.attachmentsHash());
        long hash =
                UUID.nameUUIDFromBytes(Bytes.utf8(identity + files).toArray()).getMostSignificantBits();
        String digits = "0".repeat(ID_LENGTH) + Long.toUnsignedString(hash, Character.MAX_RADIX);
        return digits.substring(digits.length() - ID_LENGTH);
    }

    private static MailAddress author(Form form, String sender) {
        try {
            return address(form.path(Form.SOURCE));
        } catch (MalformedException e) {
            return addressOf(sender);
        }
    }

    private static List<MailAddress> addresses(List<String> texts) throws MalformedException {
        if (texts.size() > MAX_ADDRESSES) {
            throw new MalformedException("the form has a list of more than " + MAX_ADDRESSES + " addresses");
        }
        List<MailAddress> addresses = new ArrayList<>();
        for (String text : texts) {
            addresses.add(address(text));
        }
        return addresses;
    }

    private static MailAddress address(String text) throws MalformedException {
        if (text.length() > MAX_ADDRESS) {
            throw new MalformedException("an address is too long");
        }
        Matcher named = IN_BRACKETS.matcher(text);
        String bare = named.matches() ? Objects.requireNonNullElse(named.group(1), "") + named.group(2) : text;
        try {
            return bare.matches("\\w{3,7} +\\w") ? addressOf(bare) : MailAddress.parse(bare);
        } catch (IllegalArgumentException e) {
            throw new MalformedException(String.valueOf(e.getMessage()));
        }
    }

    private static String written(MailAddress address) {
        return address.realm() == MailAddress.Realm.INTERNET ? address.name() + "@" + address.at() : address.toString();
    }

    private static String written(List<MailAddress> addresses) {
        return addresses.stream().map(Translator::written).collect(Collectors.joining(", "));
    }

    /** Stops just past the limit. */
    private static List<String> split(String text, String separator) {
        return Pattern.compile(separator)
                .splitAsStream(text)
                .map(String::strip)
                .filter(part -> !part.isEmpty())
                .limit(MAX_ADDRESSES + 1L)
                .toList();
    }

    private static Optional<Form> tryParse(Bytes xml) {
        try {
            return Optional.of(Form.parse(xml));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }
}

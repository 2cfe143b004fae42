package radio.trellis.api.mail;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;

/**
 * A message, in no protocol's form. All of its text may come from the air: see {@code AirText}.
 *
 * @param id its MID or BID, in capitals; empty text asks the store for a new one
 * @param body text whose lines end in {@code \n}, without the R: lines
 * @param trace the R: lines that it arrived with, newest first, each whole and with no line end
 * @param properties what a protocol wants kept besides, such as {@code Mbo}; see also {@link #NOTICE}
 */
public record Letter(
        String id,
        Type type,
        Priority priority,
        MailAddress from,
        List<MailAddress> to,
        List<MailAddress> cc,
        String subject,
        Instant date,
        String body,
        List<Attachment> attachments,
        List<String> trace,
        Map<String, String> properties,
        Optional<Original> original) {
    /** A property that marks a message made by a machine. Nobody is told when such a message fails. */
    public static final String NOTICE = "notice";

    /** A property that marks a message whose recipients beyond To and Cc are to be hidden from each other. */
    public static final String BLIND_COPIES = "blind-copies";

    public enum Type {
        PRIVATE,
        BULLETIN,
        /** National Traffic System. */
        TRAFFIC
    }

    /** Most urgent first. */
    public enum Priority {
        FLASH,
        IMMEDIATE,
        PRIORITY,
        ROUTINE;

        /** What a subject asks for in Winlink's way: {@code //WL2K Z/}, {@code O/} or {@code P/}. */
        public static Priority ofSubject(String subject) {
            if (subject.contains("//WL2K Z/")) {
                return FLASH;
            }
            if (subject.contains("//WL2K O/")) {
                return IMMEDIATE;
            }
            return subject.contains("//WL2K P/") ? PRIORITY : ROUTINE;
        }
    }

    public Letter {
        id = id.toUpperCase(Locale.ROOT);
        to = List.copyOf(to);
        cc = List.copyOf(cc);
        attachments = List.copyOf(attachments);
        trace = List.copyOf(trace);
        properties = Collections.unmodifiableMap(new TreeMap<>(properties));
    }

    /** Starts a private message with the priority that its subject asks for. */
    public static Builder from(MailAddress from, Instant date) {
        return new Builder(from, date);
    }

    /** To, then Cc, each once. */
    public List<MailAddress> recipients() {
        return Stream.concat(to.stream(), cc.stream()).distinct().toList();
    }

    /** The bytes of its body in UTF-8 and of its attachments, which is what {@link Mail#maxSize()} limits. */
    public long size() {
        // Counted, since encoding a long text takes four times its room.
        long text = body.codePoints()
                .map(code -> code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4)
                .sum();
        return text
                + attachments.stream()
                        .mapToLong(file -> file.content().length())
                        .sum();
    }

    /** The bytes that it arrived as, if they are in this format. */
    public Optional<Bytes> originalIn(String format) {
        return original.filter(kept -> kept.format().equals(format)).map(Original::bytes);
    }

    public Letter withId(String newId) {
        return new Letter(
                newId, type, priority, from, to, cc, subject, date, body, attachments, trace, properties, original);
    }

    /** Collects a message's parts. Those that are lists are added to. */
    public static final class Builder {
        private final MailAddress from;
        private final Instant date;
        private final List<MailAddress> to = new ArrayList<>();
        private final List<MailAddress> cc = new ArrayList<>();
        private final List<Attachment> attachments = new ArrayList<>();
        private final List<String> trace = new ArrayList<>();
        private final Map<String, String> properties = new HashMap<>();
        private String id = "";
        private Type type = Type.PRIVATE;
        private @Nullable Priority priority;
        private String subject = "";
        private String body = "";
        private @Nullable Original original;

        private Builder(MailAddress from, Instant date) {
            this.from = from;
            this.date = date;
        }

        public Builder id(String value) {
            id = value;
            return this;
        }

        public Builder type(Type value) {
            type = value;
            return this;
        }

        public Builder priority(Priority value) {
            priority = value;
            return this;
        }

        public Builder to(MailAddress address) {
            to.add(address);
            return this;
        }

        public Builder cc(MailAddress address) {
            cc.add(address);
            return this;
        }

        public Builder subject(String value) {
            subject = value;
            return this;
        }

        /** Takes text with any kind of line end. */
        public Builder body(String text) {
            body = text.replace("\r\n", "\n").replace('\r', '\n');
            return this;
        }

        public Builder attach(String name, Bytes content) {
            attachments.add(new Attachment(name, content));
            return this;
        }

        public Builder trace(String line) {
            trace.add(line);
            return this;
        }

        public Builder property(String name, String value) {
            properties.put(name, value);
            return this;
        }

        public Builder original(String format, Bytes bytes) {
            original = new Original(format, bytes);
            return this;
        }

        public Letter build() {
            return new Letter(
                    id,
                    type,
                    priority == null ? Priority.ofSubject(subject) : priority,
                    from,
                    to,
                    cc,
                    subject,
                    date,
                    body,
                    attachments,
                    trace,
                    properties,
                    Optional.ofNullable(original));
        }
    }
}

package radio.trellis.b2f.internal.format;

import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;

/** Reads a Winlink message: header lines, an empty line, the body, then the attachments. */
public final class B2Reader {
    private static final int MAX_HEADERS = 1000;
    private static final Pattern SIZE = Pattern.compile("(\\d{1,9})(?: +(.*))?", Pattern.DOTALL);
    private static final Pattern CHARSET = Pattern.compile("(?i)charset=\"?([\\w-]+)");
    private static final DateTimeFormatter DIGITS = DateTimeFormatter.ofPattern("uuuuMMddHHmm", Locale.ROOT);

    /** Quirk: Pat leaks a path on its own disk, and a mark that only means something to its own outbox. */
    private static final Set<String> PRIVATE_HEADERS = Set.of("x-filepath", "x-p2ponly");

    private final Bytes message;
    private final Map<String, List<String>> headers = new HashMap<>();
    private final List<Bytes> kept = new ArrayList<>();
    private int headerLength;
    private boolean midIsFolded;
    private int position;

    /** How an address in a header is understood. */
    @FunctionalInterface
    public interface Addressing {
        /** Empty leaves a recipient out. */
        Optional<MailAddress> read(String text) throws MalformedException;
    }

    private B2Reader(Bytes message) {
        this.message = message;
    }

    /**
     * Reads a message, and keeps its bytes as the original.
     *
     * @param id what it was proposed as
     * @param now the date to give it if its own cannot be read
     * @param hasTrace whether it comes from a BBS, which puts R: lines on top of the body
     */
    public static Letter read(Bytes message, String id, Instant now, Addressing addressing, boolean hasTrace)
            throws MalformedException {
        B2Reader reader = new B2Reader(message);
        reader.readHeaders();
        Letter.Builder letter = reader.envelope(now, addressing).id(id).property(B2Writer.EXACT_ID, id);
        String body = reader.text(reader.section(reader.sized(reader.first("body"), "Body")));
        letter.body(hasTrace ? FbbText.takeTrace(body, letter::trace) : body);
        for (String file : reader.all("file")) {
            Matcher sized = reader.sized(file, "File");
            reader.skip('\r');
            reader.skip('\n');
            letter.attach(HeaderText.decode(Objects.requireNonNullElse(sized.group(2), "")), reader.section(sized));
        }
        // A MID that would lead the next station to another folder has to be replaced, and the message written anew.
        List<String> mids =
                Stream.concat(Stream.of(id), reader.all("mid").stream()).toList();
        if (mids.size() > 1 && !reader.midIsFolded && mids.stream().allMatch(B2Writer::isFitMid)) {
            letter.original(B2Writer.FORMAT, reader.withoutPrivateHeaders());
        }
        return letter.build();
    }

    private Bytes withoutPrivateHeaders() {
        Bytes header = Bytes.join(kept);
        if (header.length() == headerLength) {
            return message;
        }
        return Bytes.fill(header.length() + message.length() - headerLength, whole -> {
            header.putInto(whole);
            whole.put(message.toBuffer().position(headerLength));
        });
    }

    /**
     * A callsign or an internet address is Winlink's; one with a BBS after it is not.
     *
     * @throws IllegalArgumentException if it is no address
     */
    public static MailAddress address(String text) {
        MailAddress address = MailAddress.parse(text.replaceFirst("(?i)^\\s*SMTP:(?=.*@winlink\\.org$)", ""));
        boolean atBbs =
                address.realm() == MailAddress.Realm.RADIO && !address.at().isEmpty();
        return atBbs ? address : new MailAddress(MailAddress.Realm.WINLINK, address.name(), address.at());
    }

    private Letter.Builder envelope(Instant now, Addressing addressing) throws MalformedException {
        MailAddress from = addressing.read(first("from")).orElse(MailAddress.radio("UNKNOWN", ""));
        if (!from.isInternet() && first("from").matches("(?i)SMTP:.*@winlink\\.org")) {
            // It came as e-mail, which anybody can sign with a station's address.
            from = new MailAddress(MailAddress.Realm.INTERNET, from.name(), "winlink.org");
        }
        Letter.Builder letter = Letter.from(from, date(first("date")).orElse(now))
                .subject(HeaderText.decode(first("subject")))
                .type(
                        switch (first("type").toLowerCase(Locale.ROOT)) {
                            case "bulletin" -> Letter.Type.BULLETIN;
                            case "traffic", "nts" -> Letter.Type.TRAFFIC;
                            default -> Letter.Type.PRIVATE;
                        });
        for (String to : all("to")) {
            addressing.read(to).ifPresent(letter::to);
        }
        for (String cc : all("cc")) {
            addressing.read(cc).ifPresent(letter::cc);
        }
        return letter;
    }

    private void readHeaders() throws MalformedException {
        while (position < message.length() && (message.at(position) == '\r' || message.at(position) == '\n')) {
            position++;
        }
        String previous = "";
        for (int count = 0; count < MAX_HEADERS; count++) {
            int end = message.indexOf('\n', position) + 1;
            if (end == 0) {
                break;
            }
            Bytes line = message.slice(position, end);
            if (line.toLatin1().isBlank()) {
                headerLength = position;
                position = end;
                return;
            }
            String[] parts = line.toLatin1().split(":", 2);
            String name = parts[0].trim().toLowerCase(Locale.ROOT);
            midIsFolded |= previous.equals("mid") && line.at(0) <= ' ';
            previous = name;
            if (parts.length == 2 && !parts[1].isBlank()) {
                headers.computeIfAbsent(name, unused -> new ArrayList<>()).add(parts[1].trim());
            }
            if (!PRIVATE_HEADERS.contains(name)) {
                kept.add(line);
            }
            position = end;
        }
        throw new MalformedException("the message has no header, or no end to it");
    }

    private List<String> all(String name) {
        return headers.getOrDefault(name, List.of());
    }

    private String first(String name) {
        return all(name).stream().findFirst().orElse("");
    }

    private Matcher sized(String value, String header) throws MalformedException {
        Matcher sized = SIZE.matcher(value);
        if (!sized.matches()) {
            throw new MalformedException("the message has no size in a " + header + " header");
        }
        return sized;
    }

    private Bytes section(Matcher sized) throws MalformedException {
        int length = Integer.parseInt(sized.group(1));
        if (length > message.length() - position) {
            throw new MalformedException("the message is shorter than its header says");
        }
        position += length;
        return message.slice(position - length, position);
    }

    private void skip(char character) {
        if (position < message.length() && message.at(position) == character) {
            position++;
        }
    }

    /** Quirk: text that is marked as Latin-1 is often UTF-8 or Windows-1252, so that mark is not believed. */
    private String text(Bytes body) {
        Matcher named = CHARSET.matcher(first("content-type"));
        if (named.find()
                && !named.group(1).matches("(?i)iso-8859-1|us-ascii|[_-].*")
                && Charset.isSupported(named.group(1))) {
            return body.decode(Charset.forName(named.group(1))).replace("\r\n", "\n");
        }
        return HeaderText.guess(body);
    }

    private static Optional<Instant> date(String text) {
        try {
            return Optional.of(
                    text.matches("\\d{4}[\\d/.: -]{8,}")
                            ? LocalDateTime.parse((text.replaceAll("\\D", "") + "0".repeat(8)).substring(0, 12), DIGITS)
                                    .toInstant(ZoneOffset.UTC)
                            : ZonedDateTime.parse(text, DateTimeFormatter.RFC_1123_DATE_TIME)
                                    .toInstant());
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }
}

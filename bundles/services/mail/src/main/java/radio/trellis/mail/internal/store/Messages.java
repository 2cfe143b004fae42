package radio.trellis.mail.internal.store;

import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.Original;
import radio.trellis.mail.internal.route.Provenance;

/** The messages themselves, and the identifiers of those that have been. Callers make the transactions. */
public final class Messages {
    private static final String BODY = "BODY";
    private static final String FILE = "FILE";
    private static final String TRACE = "TRACE";
    private static final String PROPERTY = "PROPERTY";
    private static final String ORIGINAL = "ORIGINAL";

    /** A part is kept in rows of this size. SQLite copies a row twice, into memory that the C library then keeps. */
    private static final int PIECE = 60 * 1024;

    private final Database database;
    private final Deliveries deliveries;

    private record Head(long row, String kind, String name, int size) {}

    private record Part(String kind, String name, Bytes bytes) {
        String text() {
            return bytes.decode(StandardCharsets.UTF_8);
        }
    }

    Messages(Database database, Deliveries deliveries) {
        this.database = database;
        this.deliveries = deliveries;
    }

    /** Returns its number. */
    public long add(Letter letter, Provenance provenance, Instant stored, long age, boolean draft) {
        database.update(
                "INSERT INTO message VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                letter.id(),
                letter.type(),
                letter.priority(),
                letter.from().toString(),
                join(letter.to()),
                letter.subject(),
                stored.getEpochSecond(),
                letter.size(),
                letter.attachments().size(),
                age,
                draft,
                provenance.route(),
                provenance.stations(),
                provenance.shared());
        long number = database.number("SELECT last_insert_rowid()");
        database.update(
                "INSERT INTO content VALUES (?, ?, ?)",
                number,
                join(letter.cc()),
                letter.date().getEpochSecond());
        addPart(number, BODY, "", utf8(letter.body()));
        letter.attachments().forEach(file -> addPart(number, FILE, file.name(), file.content()));
        letter.trace().forEach(line -> addPart(number, TRACE, "", Bytes.utf8(line)));
        letter.properties().forEach((name, value) -> addPart(number, PROPERTY, name, Bytes.utf8(value)));
        letter.original().ifPresent(kept -> addPart(number, ORIGINAL, kept.format(), kept.bytes()));
        if (!draft) {
            database.update("INSERT INTO seen VALUES (?, ?)", letter.id(), age);
        }
        return number;
    }

    public boolean knows(String id) {
        return database.number("SELECT count(*) FROM seen WHERE id = ?", id.toUpperCase(Locale.ROOT)) > 0;
    }

    public Optional<Entry> find(long number) {
        return database.query("SELECT * FROM message WHERE number = ?", this::entry, number).stream()
                .findFirst();
    }

    public Optional<Letter> read(long number) {
        return find(number)
                .map(entry -> database.query(
                                "SELECT * FROM content WHERE number = ?", row -> letter(entry, row), number)
                        .get(0));
    }

    public void delete(long number) {
        database.update("DELETE FROM message WHERE number = ?", number);
    }

    /** Some of the bulletins and other messages that were stored before these ages. Drafts are never among them. */
    public List<Long> older(long bulletinAge, long otherAge, int limit) {
        return database.numbers(
                "SELECT number FROM message WHERE NOT draft AND age < iif(type = 'BULLETIN', ?, ?) LIMIT ?",
                bulletinAge,
                otherAge,
                limit);
    }

    public void forgetIds(long beforeAge) {
        database.update("DELETE FROM seen WHERE age < ?", beforeAge);
    }

    private void addPart(long number, String kind, String name, Bytes bytes) {
        for (int start = 0; start == 0 || start < bytes.length(); start += PIECE) {
            Bytes piece = bytes.slice(start, Math.min(bytes.length(), start + PIECE));
            database.update(
                    "INSERT INTO part VALUES (?, ?, ?, ?, ?, ?)", number, kind, name, start, bytes.length(), piece);
        }
    }

    /** In pieces, since encoding a long text at once takes four times its room. */
    private static Bytes utf8(String text) {
        List<Bytes> pieces = new ArrayList<>();
        for (int start = 0, end; start < text.length(); start = end) {
            end = Math.min(text.length(), start + PIECE);
            end += end < text.length() && Character.isLowSurrogate(text.charAt(end)) ? 1 : 0;
            pieces.add(Bytes.utf8(text.substring(start, end)));
        }
        return Bytes.join(pieces);
    }

    private Part part(long number, Head head) {
        return new Part(
                head.kind(),
                head.name(),
                Bytes.fill(
                        head.size(),
                        whole -> database.query(
                                "SELECT bytes FROM part WHERE number = ? AND rowid >= ? ORDER BY rowid LIMIT ?",
                                row -> whole.put(row.getBytes(1)),
                                number,
                                head.row(),
                                (head.size() + PIECE - 1) / PIECE)));
    }

    private Entry entry(ResultSet row) throws SQLException {
        long number = row.getLong("number");
        return new Entry(
                number,
                row.getString("id"),
                Letter.Type.valueOf(row.getString("type")),
                Letter.Priority.valueOf(row.getString("priority")),
                MailAddress.parse(row.getString("sender")),
                split(row.getString("addressees")),
                row.getString("subject"),
                Instant.ofEpochSecond(row.getLong("stored")),
                row.getLong("size"),
                row.getInt("attachments"),
                deliveries.of(number));
    }

    private Letter letter(Entry entry, ResultSet content) throws SQLException {
        Map<String, List<Part>> parts = database
                .query(
                        "SELECT rowid, kind, name, size FROM part WHERE number = ? AND start = 0 ORDER BY rowid",
                        row -> new Head(row.getLong(1), row.getString(2), row.getString(3), row.getInt(4)),
                        entry.number())
                .stream()
                .map(head -> part(entry.number(), head))
                .collect(Collectors.groupingBy(Part::kind));
        Function<String, Stream<Part>> ofKind = kind -> parts.getOrDefault(kind, List.of()).stream();
        return new Letter(
                entry.id(),
                entry.type(),
                entry.priority(),
                entry.from(),
                entry.to(),
                split(content.getString("cc")),
                entry.subject(),
                Instant.ofEpochSecond(content.getLong("written")),
                ofKind.apply(BODY).map(Part::text).findFirst().orElseThrow(),
                ofKind.apply(FILE)
                        .map(part -> new Attachment(part.name(), part.bytes()))
                        .toList(),
                ofKind.apply(TRACE).map(Part::text).toList(),
                ofKind.apply(PROPERTY).collect(Collectors.toMap(Part::name, Part::text)),
                ofKind.apply(ORIGINAL)
                        .map(part -> new Original(part.name(), part.bytes()))
                        .findFirst());
    }

    private static String join(List<MailAddress> addresses) {
        return addresses.stream().map(MailAddress::toString).collect(Collectors.joining(" "));
    }

    private static List<MailAddress> split(String addresses) {
        return addresses.isEmpty()
                ? List.of()
                : Stream.of(addresses.split(" ", -1)).map(MailAddress::parse).toList();
    }
}

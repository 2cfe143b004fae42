package radio.trellis.mail.internal.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import radio.trellis.api.mail.Delivery;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.mail.internal.route.Provenance;

/** Each recipient's state, which is also what the queues are made of. A position is an index into an entry's list. */
public final class Deliveries {
    private static final String PENDING = "status IN ('WAITING', 'QUEUED')";
    private static final String QUEUED = "status = 'QUEUED'";
    private static final String ROUTABLE =
            " FROM delivery JOIN message USING (number) WHERE type != 'BULLETIN' AND " + PENDING;

    private final Database database;

    /** Pending deliveries that the router cannot tell apart. */
    public record Group(Delivery delivery, Letter.Type type, Provenance provenance) {}

    Deliveries(Database database) {
        this.database = database;
    }

    public void add(long number, Letter letter, List<Delivery> deliveries) {
        for (int position = 0; position < deliveries.size(); position++) {
            Delivery delivery = deliveries.get(position);
            database.update(
                    "INSERT INTO delivery VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                    number,
                    position,
                    delivery.recipient().toString(),
                    letter.type() == Letter.Type.BULLETIN
                            ? ""
                            : delivery.recipient().mailbox(),
                    urgency(letter.priority()),
                    delivery.status(),
                    delivery.route(),
                    delivery.detail());
        }
    }

    public void set(long number, int position, Delivery delivery) {
        database.update(
                "UPDATE delivery SET status = ?, route = ?, detail = ? WHERE number = ? AND position = ?",
                delivery.status(),
                delivery.route(),
                delivery.detail(),
                number,
                position);
    }

    /** The first messages that wait for any of these routes or mailboxes: the most urgent first, then the oldest. */
    public List<Long> waitingFor(Collection<String> routes, Collection<String> mailboxes, int limit) {
        return database.numbers(
                "SELECT number, urgency FROM delivery WHERE " + QUEUED + " AND route IN " + marks(routes)
                        + " UNION SELECT number, urgency FROM delivery WHERE " + PENDING + " AND mailbox IN "
                        + marks(mailboxes) + " ORDER BY urgency, number LIMIT " + limit,
                Stream.concat(routes.stream(), mailboxes.stream()).toArray());
    }

    public long queued(String route) {
        return database.number("SELECT count(DISTINCT number) FROM delivery WHERE " + QUEUED + " AND route = ?", route);
    }

    public boolean anyQueued(String route) {
        return !database.numbers("SELECT number FROM delivery WHERE " + QUEUED + " AND route = ? LIMIT 1", route)
                .isEmpty();
    }

    /** Some of the messages that were stored before this age and are still queued. */
    public List<Long> queuedSince(long age, int limit) {
        return database.numbers(
                "SELECT DISTINCT number FROM delivery JOIN message USING (number) WHERE " + QUEUED
                        + " AND age < ? LIMIT ?",
                age,
                limit);
    }

    public List<Group> pendingGroups() {
        return database.query(
                "SELECT DISTINCT recipient, status, route, detail, type, source, stations, shared" + ROUTABLE,
                row -> new Group(
                        delivery(row),
                        Letter.Type.valueOf(row.getString("type")),
                        new Provenance(row.getString("source"), row.getString("stations"), row.getBoolean("shared"))));
    }

    public List<Long> messagesOf(Group group) {
        return database.numbers(
                "SELECT DISTINCT number" + ROUTABLE
                        + " AND mailbox = ? AND type = ? AND source = ? AND stations = ? AND shared = ?",
                group.delivery().recipient().mailbox(),
                group.type(),
                group.provenance().route(),
                group.provenance().stations(),
                group.provenance().shared());
    }

    List<Delivery> of(long number) {
        return database.query(
                "SELECT * FROM delivery WHERE number = ? ORDER BY position", Deliveries::delivery, number);
    }

    private static Delivery delivery(ResultSet row) throws SQLException {
        return new Delivery(
                MailAddress.parse(row.getString("recipient")),
                Delivery.Status.valueOf(row.getString("status")),
                row.getString("route"),
                row.getString("detail"));
    }

    private static int urgency(Letter.Priority priority) {
        return switch (priority) {
            case FLASH -> 0;
            case IMMEDIATE -> 1;
            case PRIORITY -> 2;
            case ROUTINE -> 3;
        };
    }

    private static String marks(Collection<String> values) {
        return "(" + String.join(", ", Collections.nCopies(values.size(), "?")) + ")";
    }
}

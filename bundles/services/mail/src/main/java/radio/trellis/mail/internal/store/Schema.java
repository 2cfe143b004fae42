package radio.trellis.mail.internal.store;

import java.io.IOException;
import java.util.stream.Stream;

/**
 * The tables. A change here needs a new {@link #VERSION}, a step from the one before, and a new sample in the tests.
 *
 * <p>An {@code age} is the store's running time in seconds, so that a wrong date expires nothing.
 */
final class Schema {
    static final int VERSION = 1;

    private static final String TABLES = """
            CREATE TABLE message (
                number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL, type TEXT NOT NULL, priority TEXT NOT NULL,
                sender TEXT NOT NULL, addressees TEXT NOT NULL, subject TEXT NOT NULL, stored INTEGER NOT NULL,
                size INTEGER NOT NULL, attachments INTEGER NOT NULL, age INTEGER NOT NULL, draft INTEGER NOT NULL,
                source TEXT NOT NULL, stations TEXT NOT NULL, shared INTEGER NOT NULL);
            CREATE TABLE content (
                number INTEGER PRIMARY KEY REFERENCES message ON DELETE CASCADE,
                cc TEXT NOT NULL, written INTEGER NOT NULL);
            CREATE TABLE part (
                number INTEGER NOT NULL REFERENCES message ON DELETE CASCADE,
                kind TEXT NOT NULL, name TEXT NOT NULL, start INTEGER NOT NULL, size INTEGER NOT NULL, bytes BLOB NOT NULL);
            CREATE INDEX part_of_message ON part (number);
            CREATE TABLE delivery (
                number INTEGER NOT NULL REFERENCES message ON DELETE CASCADE, position INTEGER NOT NULL,
                recipient TEXT NOT NULL, mailbox TEXT NOT NULL, urgency INTEGER NOT NULL,
                status TEXT NOT NULL, route TEXT NOT NULL, detail TEXT NOT NULL,
                PRIMARY KEY (number, position)) WITHOUT ROWID;
            CREATE INDEX queued ON delivery (route, urgency, number) WHERE status = 'QUEUED';
            CREATE INDEX pending ON delivery (mailbox, urgency, number) WHERE status IN ('WAITING', 'QUEUED');
            CREATE TABLE folder (
                kind TEXT NOT NULL, mailbox TEXT NOT NULL, number INTEGER NOT NULL REFERENCES message ON DELETE CASCADE,
                PRIMARY KEY (number, kind, mailbox)) WITHOUT ROWID;
            CREATE INDEX listing ON folder (kind, mailbox, number);
            CREATE TABLE seen (id TEXT PRIMARY KEY, age INTEGER NOT NULL) WITHOUT ROWID;
            CREATE TABLE partial (name TEXT PRIMARY KEY, age INTEGER NOT NULL, bytes BLOB NOT NULL);
            CREATE TABLE clock (age INTEGER NOT NULL);
            INSERT INTO clock VALUES (0)""";

    private Schema() {}

    /** Asked before anything is written, so that a newer file is left as it is. */
    static boolean exists(Database database) throws IOException {
        long version = database.number("PRAGMA user_version");
        if (version > VERSION) {
            throw new IOException("it has format " + version + ", and this release reads up to " + VERSION);
        }
        return version > 0;
    }

    static void create(Database database) {
        database.transact(() -> {
            Stream.of(TABLES.split(";", -1)).forEach(database::execute);
            return database.update("PRAGMA user_version = " + VERSION);
        });
    }
}

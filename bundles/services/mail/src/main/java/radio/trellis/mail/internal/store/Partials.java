package radio.trellis.mail.internal.store;

import radio.trellis.api.common.Bytes;

/** The starts of messages whose transfer was cut. */
public final class Partials {
    /** Beyond this many, the oldest goes. */
    public static final int MAX_KEPT = 32;

    private final Database database;

    Partials(Database database) {
        this.database = database;
    }

    public Bytes get(String key) {
        return database
                .query("SELECT bytes FROM partial WHERE name = ?", row -> Bytes.copyOf(row.getBytes(1)), key)
                .stream()
                .findFirst()
                .orElse(Bytes.EMPTY);
    }

    public void put(String key, Bytes bytes, long age) {
        database.transact(() -> {
            database.update("DELETE FROM partial WHERE name = ?", key);
            if (!bytes.isEmpty()) {
                database.update("INSERT INTO partial VALUES (?, ?, ?)", key, age, bytes);
            }
            return database.update(
                    "DELETE FROM partial WHERE rowid NOT IN (SELECT rowid FROM partial ORDER BY rowid DESC LIMIT ?)",
                    MAX_KEPT);
        });
    }

    public void forget(long beforeAge) {
        database.update("DELETE FROM partial WHERE age < ?", beforeAge);
    }
}

package radio.trellis.mail.internal.store;

import java.util.List;
import radio.trellis.api.mail.Folder;

/** Which messages are in which folders. A listing reads only the rows that it returns. */
public final class Folders {
    private final Database database;

    Folders(Database database) {
        this.database = database;
    }

    public void add(Folder folder, long number) {
        database.update("INSERT OR IGNORE INTO folder VALUES (?, ?, ?)", folder.kind(), folder.mailbox(), number);
    }

    public void remove(Folder folder, long number) {
        database.update(
                "DELETE FROM folder WHERE kind = ? AND mailbox = ? AND number = ?",
                folder.kind(),
                folder.mailbox(),
                number);
    }

    public List<Folder> of(long number) {
        return database.query(
                "SELECT kind, mailbox FROM folder WHERE number = ?",
                row -> new Folder(Folder.Kind.valueOf(row.getString(1)), row.getString(2)),
                number);
    }

    public List<Long> list(Folder folder, long before, int limit) {
        int most = Math.max(0, limit);
        if (folder.kind() == Folder.Kind.ALL) {
            return database.numbers(
                    "SELECT number FROM message WHERE number < ? ORDER BY number DESC LIMIT ?", before, most);
        }
        return database.numbers(
                "SELECT number FROM folder WHERE kind = ? AND mailbox = ? AND number < ? ORDER BY number DESC LIMIT ?",
                folder.kind(),
                folder.mailbox(),
                before,
                most);
    }

    public long count(Folder folder) {
        return folder.kind() == Folder.Kind.ALL
                ? database.number("SELECT count(*) FROM message")
                : database.number(
                        "SELECT count(*) FROM folder WHERE kind = ? AND mailbox = ?", folder.kind(), folder.mailbox());
    }
}

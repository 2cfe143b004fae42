package radio.trellis.mail.internal.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.NativeLibraryNotFoundException;
import org.sqlite.SQLiteConfig;
import radio.trellis.api.common.Bytes;

/** The SQLite file. Every failure is an {@link UncheckedIOException}, and leaves it usable. For one thread at a time. */
public final class Database implements AutoCloseable {
    public static final String FILE = "mail.db";

    private static final Logger LOG = LoggerFactory.getLogger(Database.class);
    private static final List<String> PRAGMAS = List.of(

            // One append and one fsync a transaction, which is the least wear on a card.
            "journal_mode = WAL",
            // NORMAL would let a power cut undo what has been acknowledged. So would a plain fsync on macOS.
            "synchronous = FULL",
            "fullfsync = ON",
            "journal_size_limit = 4194304",
            "cache_size = -1024",
            "foreign_keys = ON");

    /** So many free pages, 4 MiB, stay in the file for new mail. It is also how many are given back at a time. */
    private static final int SPARE_PAGES = 1024;

    private final Connection connection;
    private final Optional<Path> file;
    private boolean inTransaction;

    @FunctionalInterface
    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private Database(Connection connection, Optional<Path> file) {
        this.connection = connection;
        this.file = file;
    }

    /** Opens or creates the store in a folder; with none, in memory. */
    public static Database open(Optional<Path> folder) {
        Optional<Path> file = folder.map(path -> path.toAbsolutePath().resolve(FILE));
        Database database = null;
        try {
            if (file.isPresent() && Files.notExists(file.get())) {
                Files.createDirectories(folder.orElseThrow());
                createPrivate(file.get());
            } else if (file.isPresent()) {
                // A restored copy may be anybody's to read. SQLite gives its log the same permissions.
                makePrivate(file.get());
            }
            String location = file.map(path -> path.toUri().toString()).orElse(":memory:");
            database = new Database(new SQLiteConfig().createConnection("jdbc:sqlite:" + location), file);
            // With no other process to share with, the log needs no mapped file, which a full disk could deny.
            database.execute("PRAGMA locking_mode = EXCLUSIVE");
            boolean exists = Schema.exists(database);
            if (!exists) {
                // This has to come before the journal's mode.
                database.execute("PRAGMA auto_vacuum = INCREMENTAL");
            }
            for (String pragma : PRAGMAS) {
                database.execute("PRAGMA " + pragma);
            }
            if (!exists) {
                Schema.create(database);
            }
            return database;
        } catch (IOException | SQLException | UncheckedIOException e) {
            if (database != null) {
                database.close();
            }
            throw new IllegalStateException(
                    "cannot open the mail store " + file.map(Path::toString).orElse("in memory") + ": " + explain(e),
                    e);
        }
    }

    /** Creates an empty file that only its owner can read. It fails if there is one. */
    public static void createPrivate(Path path) throws IOException {
        Files.createFile(path);
        makePrivate(path);
    }

    private static void makePrivate(Path path) throws IOException {
        PosixFileAttributeView posix = Files.getFileAttributeView(path, PosixFileAttributeView.class);
        Set<PosixFilePermission> owners = PosixFilePermissions.fromString("rw-------");
        if (posix != null && !owners.containsAll(posix.readAttributes().permissions())) {
            posix.setPermissions(owners);
        }
    }

    /** The driver unpacks its native library at the first use in each run, and says little when it cannot. */
    private static String explain(Exception problem) {
        return problem.getCause() instanceof NativeLibraryNotFoundException
                ? "SQLite's library could not be unpacked into " + System.getProperty("java.io.tmpdir")
                        + " and loaded; that needs 2 MiB of room, on a disk that is not mounted noexec"
                : String.valueOf(problem.getMessage());
    }

    /** Does all of the work or none. When the outermost call returns, it is on disk. */
    public <T> T transact(Supplier<T> work) {
        if (inTransaction) {
            return work.get();
        }
        execute("BEGIN IMMEDIATE");
        inTransaction = true;
        try {
            T result = work.get();
            execute("COMMIT");
            inTransaction = false;
            return result;
        } finally {
            if (inTransaction) {
                inTransaction = false;
                rollBack();
            }
        }
    }

    /** The bytes in use, which is less than the file's size after deletions. */
    public long usedBytes() {
        return (number("PRAGMA page_count") - number("PRAGMA freelist_count")) * number("PRAGMA page_size");
    }

    /** The room on its disk, and that which deletions have left inside the file. */
    public long freeBytes() {
        return file.map(path ->
                        path.toFile().getUsableSpace() + number("PRAGMA freelist_count") * number("PRAGMA page_size"))
                .orElse(Long.MAX_VALUE);
    }

    /** Gives some of the room that deletions have left back to the disk, and returns whether there is more. */
    public boolean shrink() {
        long before = number("PRAGMA freelist_count");
        if (before <= SPARE_PAGES) {
            return false;
        }
        try (Statement statement = connection.createStatement()) {
            // Quirk: through execute(), the driver would stop after one page.
            statement.executeUpdate("PRAGMA incremental_vacuum(" + SPARE_PAGES + ")");
        } catch (SQLException e) {
            throw failure(e);
        }
        execute("PRAGMA wal_checkpoint");
        return number("PRAGMA freelist_count") < before;
    }

    /** Writes a compact copy into an empty file, and returns that. A copy that fails is deleted. */
    public Path backUp(Path copy) {
        try (FileChannel written = FileChannel.open(copy, StandardOpenOption.WRITE)) {
            update("VACUUM INTO ?", copy.toAbsolutePath().toString());
            written.force(true);
            return copy;
        } catch (IOException | UncheckedIOException e) {
            String leftover = copy.toFile().delete() ? "" : "; what was written is not usable";
            throw new UncheckedIOException(e.getMessage() + leftover, new IOException(e));
        }
    }

    /** What SQLite finds wrong with the file; nothing if it is whole. */
    public List<String> damage() {
        return query("PRAGMA integrity_check(10)", row -> row.getString(1)).stream()
                .filter(line -> !line.equals("ok"))
                .toList();
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            LOG.warn("The mail store did not close cleanly: {}", e.getMessage());
        }
    }

    void execute(String sql) {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    int update(String sql, Object... values) {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            return statement.executeUpdate();
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    <T> List<T> query(String sql, RowReader<T> reader, Object... values) {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            try (ResultSet rows = statement.executeQuery()) {
                List<T> found = new ArrayList<>();
                while (rows.next()) {
                    found.add(reader.read(rows));
                }
                return found;
            }
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    List<Long> numbers(String sql, Object... values) {
        return query(sql, row -> row.getLong(1), values);
    }

    long number(String sql, Object... values) {
        return numbers(sql, values).get(0);
    }

    private static void bind(PreparedStatement statement, Object... values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            if (values[i] instanceof Bytes bytes) {
                statement.setBytes(i + 1, bytes.toArray());
            } else {
                statement.setObject(i + 1, values[i] instanceof Enum<?> constant ? constant.name() : values[i]);
            }
        }
    }

    private void rollBack() {
        try {
            execute("ROLLBACK");
        } catch (UncheckedIOException e) {
            LOG.debug("SQLite had rolled back by itself, as it does on a full disk", e);
        }
        try {
            // The log then starts again from its top, in room that it has already, so that mail can still be deleted.
            execute("PRAGMA wal_checkpoint");
        } catch (UncheckedIOException e) {
            LOG.debug("The log could not be emptied", e);
        }
    }

    private static UncheckedIOException failure(SQLException cause) {
        return new UncheckedIOException(cause.getMessage(), new IOException(cause));
    }
}

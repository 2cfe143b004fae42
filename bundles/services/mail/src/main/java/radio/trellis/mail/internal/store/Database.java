package radio.trellis.mail.internal.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;
import radio.trellis.api.common.Bytes;

/** The SQLite file. Every failure is an {@link UncheckedIOException}, and leaves it usable. For one thread at a time. */
public final class Database implements AutoCloseable {
    public static final String FILE = "mail.db";

    private static final Logger LOG = LoggerFactory.getLogger(Database.class);
    private static final List<String> PRAGMAS = List.of(
            // With no other process to share with, the log needs no mapped file, which a full disk could deny.
            "locking_mode = EXCLUSIVE",
            // One append and one fsync a transaction, which is the least wear on a card.
            "journal_mode = WAL",
            "synchronous = FULL",
            "journal_size_limit = 4194304",
            "cache_size = -1024",
            "foreign_keys = ON");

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
            }
            String location = file.map(path -> path.toUri().toString()).orElse(":memory:");
            database = new Database(new SQLiteConfig().createConnection("jdbc:sqlite:" + location), file);
            for (String pragma : PRAGMAS) {
                database.execute("PRAGMA " + pragma);
            }
            Schema.prepare(database);
            return database;
        } catch (IOException | SQLException | UncheckedIOException e) {
            if (database != null) {
                database.close();
            }
            throw new IllegalStateException(
                    "cannot open the mail store " + file.map(Path::toString).orElse("in memory") + ": "
                            + e.getMessage(),
                    e);
        }
    }

    /** Creates an empty file that only its owner can read. It fails if there is one. */
    public static void createPrivate(Path path) throws IOException {
        Files.createFile(path);
        PosixFileAttributeView posix = Files.getFileAttributeView(path, PosixFileAttributeView.class);
        if (posix != null) {
            posix.setPermissions(PosixFilePermissions.fromString("rw-------"));
        }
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
    }

    private static UncheckedIOException failure(SQLException cause) {
        return new UncheckedIOException(cause.getMessage(), new IOException(cause));
    }
}

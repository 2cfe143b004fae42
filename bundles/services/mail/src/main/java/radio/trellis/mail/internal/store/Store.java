package radio.trellis.mail.internal.store;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import radio.trellis.api.time.Scheduler;

/** The database's parts, and the clock by which its contents grow old. */
public final class Store implements AutoCloseable {
    private final Database database;
    private final Messages messages;
    private final Deliveries deliveries;
    private final Folders folders;
    private final Partials partials;
    private final Scheduler clock;
    private final long ageAtZero;

    public Store(Optional<Path> folder, Scheduler clock) {
        this.database = Database.open(folder);
        this.deliveries = new Deliveries(database);
        this.messages = new Messages(database, deliveries);
        this.folders = new Folders(database);
        this.partials = new Partials(database);
        this.clock = clock;
        long age = database.number(
                "SELECT max(age, ifnull((SELECT age FROM message ORDER BY number DESC LIMIT 1), 0)) FROM clock");
        this.ageAtZero = age - TimeUnit.NANOSECONDS.toSeconds(clock.now());
    }

    public Database database() {
        return database;
    }

    public Messages messages() {
        return messages;
    }

    public Deliveries deliveries() {
        return deliveries;
    }

    public Folders folders() {
        return folders;
    }

    public Partials partials() {
        return partials;
    }

    /** For how many seconds in all this store has been open. */
    public long age() {
        return ageAtZero + TimeUnit.NANOSECONDS.toSeconds(clock.now());
    }

    public void recordAge() {
        database.update("UPDATE clock SET age = ?", age());
    }

    @Override
    public void close() {
        database.close();
    }
}

package radio.trellis.mail.internal.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;

class DatabaseTest {
    @Test
    void aFullDiskUndoesTheWholeTransactionAndWritingResumesWithRoom(@TempDir Path folder) {
        try (Database database = Database.open(Optional.of(folder))) {
            Partials partials = new Partials(database);
            Bytes large = Bytes.copyOf(new byte[500_000]);
            Supplier<Boolean> both = () -> {
                partials.put("small", Bytes.of(1), 0);
                partials.put("large", large, 0);
                return true;
            };
            database.execute("PRAGMA max_page_count = 50");
            UncheckedIOException full = assertThrows(UncheckedIOException.class, () -> database.transact(both));
            assertTrue(String.valueOf(full.getMessage()).contains("disk is full"), full.getMessage());
            assertEquals(Bytes.EMPTY, partials.get("small"));

            database.execute("PRAGMA max_page_count = 5000");
            database.transact(both);
            assertEquals(large, partials.get("large"));
        }
    }
}

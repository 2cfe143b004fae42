package radio.trellis.mail.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.mail.internal.Office.letter;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.text.TextFiles;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.mail.internal.store.Database;

class StoredFormatsTest {
    private static Path sampleIn(Path folder) throws IOException {
        return Files.copy(Path.of("src/test/resources/formats/mail-1.db"), folder.resolve(Database.FILE));
    }

    private static Office open(Path folder) {
        return new Office(Office.settings().in(folder), Directory.of(Office.route("cms", "WL2K", "SMTP:*")));
    }

    /** The sample is a backup made by the first release. Every later one must open it. */
    @Test
    void theSampleOfFormatOneOpensAndIsMadePrivate(@TempDir Path folder) throws IOException, MailRefusedException {
        Files.setPosixFilePermissions(sampleIn(folder), PosixFilePermissions.fromString("rw-r--r--"));
        Office old = open(folder);
        assertEquals(Optional.of(StoreTest.RICH), old.mail.read(1));
        assertEquals(
                List.of("WAITING", "QUEUED cms"), old.states(old.inbox("N0USR").get(0)));
        assertEquals(1, old.mail.count(Folder.BULLETINS));
        assertEquals(StoreTest.LONG_TEXT, old.mail.read(2).orElseThrow().body());
        assertEquals(1, old.count(Folder.Kind.DRAFTS, "N0USR"));
        assertEquals(3, old.mail.count(Folder.ALL));
        assertTrue(old.mail.knows("DELETED"));
        assertEquals(Bytes.of(1, 2, 3), old.mail.partial("cut"));
        assertEquals(5, old.post(letter("N0USR", "Q2USR")).number());
        for (String name : List.of(Database.FILE, Database.FILE + "-wal")) {
            assertEquals(
                    "rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve(name))));
        }
        old.stop();
    }

    @Test
    void aNewerOrForeignFileIsRefusedAndLeftAlone(@TempDir Path folder) throws IOException {
        Path file = sampleIn(folder);
        byte[] newer = Files.readAllBytes(file);
        newer[63] = 2;
        Map<String, Bytes> files = Map.of(
                "it has format 2", Bytes.copyOf(newer), "not a database", Bytes.utf8("some other file\n".repeat(99)));
        for (Map.Entry<String, Bytes> each : files.entrySet()) {
            Files.write(file, each.getValue().toArray());
            String said = String.valueOf(assertThrows(IllegalStateException.class, () -> open(folder))
                    .getMessage());
            assertTrue(said.contains(each.getKey()), said);
            assertTrue(each.getValue().equals(TextFiles.readBytes(file)), "the file has changed");
        }
    }
}

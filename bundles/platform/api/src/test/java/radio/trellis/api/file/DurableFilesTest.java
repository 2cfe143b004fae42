package radio.trellis.api.file;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;

class DurableFilesTest {
    @TempDir
    Path folder;

    @Test
    void aNewFileIsPrivateHoweverLongItsName() throws IOException {
        Path file = folder.resolve("new").resolve("n".repeat(255));

        DurableFiles.write(file, Bytes.utf8("whole"));

        assertEquals("whole", Files.readString(file));
        assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
    }

    @Test
    void aWriteThatFailsLeavesTheOldContentAndNoDraft() throws IOException {
        Path file = Files.writeString(folder.resolve("routes"), "old");

        assertThrows(
                IOException.class,
                () -> DurableFiles.write(file, out -> {
                    out.write('n');
                    throw new IOException("No space left on device");
                }));

        assertEquals("old", Files.readString(file));
        try (Stream<Path> files = Files.list(folder)) {
            assertEquals(List.of(file), files.toList());
        }
    }
}

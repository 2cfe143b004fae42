package radio.trellis.runtime;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkspaceTest {
    @Test
    void onAFullDiskTheScratchFolderIsBorrowedAndReturned(@TempDir Path home, @TempDir Path spare) throws Exception {
        Path borrowed;
        try (Workspace full = Workspace.claim(home, Long.MAX_VALUE, spare)) {
            assertTrue(full.isShortOfRoom());
            borrowed = Files.createFile(full.scratch().resolve("cache"))
                    .toRealPath()
                    .getParent();
            assertTrue(borrowed.startsWith(spare.toRealPath()));
        }
        assertFalse(Files.exists(borrowed));

        // As a crash leaves it, and as a power cut does.
        for (Path left : List.of(Files.createDirectory(borrowed), spare.resolve("trellis-runtime-gone"))) {
            Files.deleteIfExists(Workspace.scratchOf(home));
            Files.createSymbolicLink(Workspace.scratchOf(home), left);
            try (Workspace roomy = Workspace.claim(home, 0, spare)) {
                assertFalse(roomy.isShortOfRoom());
                assertTrue(Files.isDirectory(roomy.scratch()));
                assertFalse(Files.exists(left));
            }
        }
    }

    @Test
    void aHomeHasOneNodeAtATimeAndStartsWithAnEmptyScratchFolder(@TempDir Path home) throws Exception {
        Path left;
        try (Workspace first = Workspace.claim(home)) {
            left = Files.createFile(first.scratch().resolve("left"));
            assertThrows(LaunchException.class, () -> Workspace.claim(home.resolve(".")));
            assertTrue(Files.exists(left));
        }
        Workspace.claim(home).close();
        assertFalse(Files.exists(left));
    }
}

package radio.trellis.runtime;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkspaceTest {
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

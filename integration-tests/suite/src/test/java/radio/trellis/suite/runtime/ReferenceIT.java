package radio.trellis.suite.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;

class ReferenceIT {
    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void thePageIsWhatThePluginsDeclare() throws IOException {
        Program reference = bed.trellis("reference");
        assertEquals(0, reference.awaitExit());
        assertTrue(reference.output().contains("| `txdelay` | duration"));
        assertIterableEquals(
                reference.output().lines().toList(),
                Files.readAllLines(Product.root().resolve("docs/reference.md")),
                "run: runtime/trellis reference > docs/reference.md");
    }
}

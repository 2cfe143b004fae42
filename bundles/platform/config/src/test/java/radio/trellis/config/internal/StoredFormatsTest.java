package radio.trellis.config.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.config.internal.plan.Plan;
import radio.trellis.config.internal.plan.Setting;

class StoredFormatsTest {
    @TempDir
    Path data;

    @Test
    void versionOneOfTheSectionsSeenOpens() throws IOException {
        Path file = data.resolve("config-sections");
        Files.copy(getClass().getResourceAsStream("/formats/config-sections-1"), file);

        SeenSections seen = new SeenSections(file);

        assertTrue(
                Stream.of("aprs", "node", "port", "port.kiss-tcp").allMatch(kind -> seen.contains("trellis." + kind)));
        assertFalse(seen.contains("trellis.rose"));
    }

    @Test
    void aLaterVersionIsLeftAlone() throws IOException {
        Path file = Files.writeString(data.resolve("config-sections"), "trellis-sections 2\ntrellis.aprs\n");

        SeenSections seen = new SeenSections(file);
        seen.add(new Plan(List.of(new Setting("trellis.node", "", "[node]", Map.of())), List.of()));

        assertFalse(seen.contains("trellis.aprs"));
        assertEquals("trellis-sections 2\ntrellis.aprs\n", Files.readString(file));
    }
}

package radio.trellis.soak;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MeasuresTest {
    @Test
    void aSteadyRiseIsFoundAndWarmingUpAndNoiseAreNot() {
        Levels levels =
                new Levels(new Levels.Gauge("leak", 1), new Levels.Gauge("warm", 1), new Levels.Gauge("noise", 1));
        for (int i = 0; i < 12; i++) {
            levels.add(10 + 0.3 * i, 10 * Math.min(i, 3), 10 + 3 * (i % 2));
        }

        assertEquals(List.of("leak does not level off: 11.7, then 12.9"), levels.stillRising());
    }

    @Test
    void writesAreCountedInPagesAlsoWhenAFileKeepsItsSize(@TempDir Path folder) throws IOException {
        byte[] content = new byte[40_960];
        Files.write(folder.resolve("still"), content);
        Files.write(folder.resolve("busy"), content);
        Disk disk = new Disk(folder);

        content[0] = 1;
        content[20_000] = 1;
        Files.write(folder.resolve("busy"), content);
        Files.writeString(folder.resolve("new"), "x");
        disk.look();
        disk.look();

        assertEquals(Map.of("busy", 8L, "new", 4L), disk.kibibytesWritten());
    }
}

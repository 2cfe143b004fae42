package radio.trellis.plugins.internal.store;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.Version;

class StoredFormatsTest {
    @Test
    void versionOneOfTheChoicesOpens(@TempDir Path data) throws IOException {
        Path record = Files.createDirectory(data.resolve("plugins")).resolve("choices.properties");
        Files.copy(getClass().getResourceAsStream("/formats/choices-1.properties"), record);

        assertEquals(
                Choices.EMPTY
                        .with("kiss", new Choice(Source.SHIPPED, Source.NONE, true, new Version(0, 1, 0)))
                        .with(
                                "tally",
                                new Choice(
                                        new Source("tally@2.0.0@0123456789abcdef.jar"),
                                        new Source("tally@1.0.0@00112233aabbccdd.jar"),
                                        false,
                                        Version.emptyVersion))
                        .withDrop("tally.jar", new Choices.Drop("0123456789abcdef", Optional.empty()))
                        .withDrop("broken one.jar", new Choices.Drop("fedcba9876543210", Optional.of("it threw"))),
                new Store(data).read());
    }
}

package radio.trellis.plugins.internal.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.testkit.Limit;

class PluginLimitsTest {
    @TempDir
    Path folder;

    @Test
    @Limit("plugins: A plugin's JAR")
    void aJarThatIsTooLargeIsRefused() throws IOException {
        Path jar = folder.resolve("large.jar");
        try (RandomAccessFile sparse = new RandomAccessFile(jar.toFile(), "rw")) {
            sparse.setLength((64 << 20) + 1);
        }

        assertEquals("large.jar is larger than 64 MiB", refusalOf(jar));
    }

    @Test
    @Limit("plugins: What a JAR unpacks to")
    void aJarThatUnpacksToTooMuchIsRefused() throws IOException {
        Path jar = folder.resolve("bomb.jar");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
            out.setLevel(Deflater.BEST_SPEED);
            out.putNextEntry(new ZipEntry("zeros"));
            byte[] mebibyte = new byte[1 << 20];
            for (int i = 0; i < 256; i++) {
                out.write(mebibyte);
            }
            out.write(0);
        }

        assertEquals("the JAR unpacks to over 256 MiB", refusalOf(jar));
    }

    private static String refusalOf(Path jar) {
        return assertThrows(IllegalArgumentException.class, () -> PluginJar.verify(jar))
                .getMessage();
    }
}

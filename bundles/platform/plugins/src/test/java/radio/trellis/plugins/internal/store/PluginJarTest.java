package radio.trellis.plugins.internal.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.Version;

class PluginJarTest {
    @TempDir
    Path folder;

    @Test
    void isNamedByItsManifest() throws IOException {
        PluginJar jar =
                PluginJar.verify(Jars.bundle(folder.resolve("any.jar"), "trellis.kiss; singleton:=true", "1.2"));

        assertEquals("kiss", jar.name());
        assertEquals(new Version(1, 2, 0), jar.version());
    }

    @Test
    void isIncompleteWhereverACopyHasGotTo() throws IOException {
        byte[] whole = Files.readAllBytes(Jars.bundle(folder.resolve("whole.jar"), "demo", "1"));
        for (int length = 0; length < whole.length; length += 7) {
            Path part = Files.write(folder.resolve(length + ".jar"), Arrays.copyOf(whole, length));
            assertThrows(PluginJar.IncompleteException.class, () -> PluginJar.verify(part), part::toString);
        }
    }

    @Test
    void isIncompleteWithAHoleInTheMiddle() throws IOException {
        Path file = Jars.bundle(folder.resolve("demo.jar"), "demo", "1");
        byte[] bytes = Files.readAllBytes(file);
        Arrays.fill(bytes, 2000, 2500, (byte) 0);
        Files.write(file, bytes);

        assertThrows(PluginJar.IncompleteException.class, () -> PluginJar.verify(file));
    }

    @Test
    void saysWhyAJarIsNoPlugin() throws IOException {
        assertRefused("has no Bundle-SymbolicName", Map.of());
        assertRefused("letters, digits", Map.of("Bundle-SymbolicName", "../../demo"));
        assertRefused("not like 1.2.3", Map.of("Bundle-SymbolicName", "demo", "Bundle-Version", "1.0-SNAPSHOT"));
        assertRefused("fragment", Map.of("Bundle-SymbolicName", "demo", "Fragment-Host", "trellis.core"));
    }

    @Test
    void aFolderYieldsOnlyItsJars() throws IOException {
        for (String name : List.of("a.JAR", ".a.jar", "a.jar.part", "notes.txt")) {
            Files.createFile(folder.resolve(name));
        }
        Files.createDirectory(folder.resolve("folder.jar"));

        assertEquals(List.of(folder.resolve("a.JAR")), PluginJar.filesIn(folder));
    }

    private void assertRefused(String reason, Map<String, String> headers) throws IOException {
        Path file = Jars.write(folder.resolve(reason + ".jar"), headers);
        String message = assertThrows(IllegalArgumentException.class, () -> PluginJar.verify(file))
                .getMessage();
        assertTrue(message.replace(reason + ".jar", "").contains(reason), message);
    }
}

package radio.trellis.plugins.internal.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/** Small JAR files. */
final class Jars {
    private Jars() {}

    static Path bundle(Path file, String symbolicName, String version) throws IOException {
        return write(file, Map.of("Bundle-SymbolicName", symbolicName, "Bundle-Version", version));
    }

    static Path write(Path file, Map<String, String> headers) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        headers.forEach(manifest.getMainAttributes()::putValue);
        byte[] noise = new byte[4000];
        new Random(1).nextBytes(noise);
        Files.createDirectories(file.getParent());
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(file), manifest)) {
            out.putNextEntry(new JarEntry("noise"));
            out.write(noise);
        }
        return file;
    }
}

package radio.trellis.suite.runtime;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/** A plugin for {@code [trouble NAME]}. With {@code kind = throw} it cannot start; with {@code hang} it never stops. */
public final class Trouble {
    private boolean hangs;

    public void start(Map<String, Object> section) {
        if (section.get("kind").equals("throw")) {
            throw new IllegalStateException("no antenna");
        }
        hangs = section.get("kind").equals("hang");
        System.out.println("trouble " + section.get("sectionName") + " is up");
    }

    public void stop() {
        if (hangs) {
            new Semaphore(0).acquireUninterruptibly();
        }
    }

    static Path pack(Path folder) throws IOException {
        Manifest manifest = new Manifest();
        Map.of(
                        "Manifest-Version",
                        "1.0",
                        "Bundle-ManifestVersion",
                        "2",
                        "Bundle-SymbolicName",
                        "trouble",
                        "Bundle-Version",
                        "1.0.0",
                        "Service-Component",
                        "OSGI-INF/component.xml")
                .forEach(manifest.getMainAttributes()::putValue);
        String code = Trouble.class.getName().replace('.', '/') + ".class";
        Map<String, String> resources = Map.of(
                code,
                code,
                "OSGI-INF/component.xml",
                "trouble/component.xml",
                "OSGI-INF/metatype/trouble.xml",
                "trouble/metatype.xml");
        Path jar = folder.resolve("trouble.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
            for (Map.Entry<String, String> resource : resources.entrySet()) {
                out.putNextEntry(new JarEntry(resource.getKey()));
                try (InputStream in = Trouble.class.getResourceAsStream("/" + resource.getValue())) {
                    in.transferTo(out);
                }
            }
        }
        return jar;
    }
}

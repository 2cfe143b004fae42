package radio.trellis.runtime;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** The folder that Trellis runs from: {@code bin/}, {@code lib/}, {@code osgi/} and {@code bundles/}. */
public record Installation(Path root) {
    /** Names the folder, as a framework property; and as a system property, to a launcher that is not in it. */
    public static final String PROPERTY = "trellis.installation";

    /** The one that this class came from. */
    public static Installation current() {
        String given = System.getProperty(PROPERTY);
        if (given != null) {
            return new Installation(HomeOption.absolute(Path.of(given)));
        }
        try {
            Path jar = Path.of(Installation.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            return new Installation(jar.resolve("../..").normalize());
        } catch (URISyntaxException e) {
            throw new IllegalStateException("cannot tell where Trellis is installed", e);
        }
    }

    public static String version() {
        return Objects.requireNonNullElse(Installation.class.getPackage().getImplementationVersion(), "(unpackaged)");
    }

    /** Bundles from other projects. */
    public List<Path> libraries() throws IOException {
        return jars(root.resolve("osgi"));
    }

    /** Trellis's own bundles. Each file is named after its plugin. */
    public List<Path> bundles() throws IOException {
        return jars(root.resolve("bundles"));
    }

    private static List<Path> jars(Path folder) throws IOException {
        List<Path> jars = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
            for (Path file : files) {
                if (file.toString().endsWith(".jar")) {
                    jars.add(file);
                }
            }
        }
        Collections.sort(jars);
        return jars;
    }
}

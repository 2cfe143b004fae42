package radio.trellis.plugins.internal.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;
import org.osgi.framework.Version;

/** A bundle's file, and what its manifest says that it is. */
public record PluginJar(Path file, String symbolicName, Version version, boolean exportsPackages) {
    public static final String OWN_PREFIX = "trellis.";
    static final String NAME = "[A-Za-z0-9][A-Za-z0-9._-]{0,99}";

    private static final long MIB = 1024 * 1024;
    private static final long MAX_SIZE = 64 * MIB;
    private static final long MAX_UNPACKED_SIZE = 256 * MIB;
    private static final int DIGEST_BYTES = 8;

    /** A file that may only be half copied. */
    public static final class IncompleteException extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        IncompleteException(Path file, IOException cause) {
            super(file.getFileName() + " is not a complete JAR file", cause);
        }
    }

    /** The name that the sysop knows a bundle by, and that the core files its services under. */
    public static String pluginName(String symbolicName) {
        return symbolicName.startsWith(OWN_PREFIX) ? symbolicName.substring(OWN_PREFIX.length()) : symbolicName;
    }

    /** Reads only the manifest, of a file that is known to be whole. */
    public static PluginJar read(Path file) {
        try (JarFile jar = new JarFile(file.toFile(), false)) {
            return describe(file, jar.getManifest());
        } catch (IOException e) {
            throw new IncompleteException(file, e);
        }
    }

    /** Reads all of a file that the sysop gave. */
    public static PluginJar verify(Path file) {
        requireReadable(file);
        try (JarFile jar = new JarFile(file.toFile(), false)) {
            long room = MAX_UNPACKED_SIZE;
            for (JarEntry entry : Collections.list(jar.entries())) {
                room -= verify(jar, entry, room);
            }
            return describe(file, jar.getManifest());
        } catch (IOException e) {
            throw new IncompleteException(file, e);
        }
    }

    /** Tells one file's contents from another's. */
    public static String digest(Path file) throws IOException {
        requireReadable(file);
        try (var in = new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
            in.transferTo(OutputStream.nullOutputStream());
            return HexFormat.of().formatHex(in.getMessageDigest().digest(), 0, DIGEST_BYTES);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }

    /** The JAR files of a folder, oldest first; none if there is no such folder. */
    public static List<Path> filesIn(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> isJarName(file.getFileName().toString()) && Files.isRegularFile(file))
                    .map(file -> Map.entry(file, file.toFile().lastModified()))
                    .sorted(Map.Entry.<Path, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                    .map(Map.Entry::getKey)
                    .toList();
        }
    }

    public String name() {
        return pluginName(symbolicName);
    }

    /** Hidden files are the temporary ones of rsync, and the resource forks of macOS. */
    private static boolean isJarName(String name) {
        return !name.startsWith(".") && name.toLowerCase(Locale.ROOT).endsWith(".jar");
    }

    private static void requireReadable(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new IllegalArgumentException("there is no file " + file);
        }
        if (!Files.isReadable(file)) {
            throw new IllegalArgumentException("the node's user may not read " + file);
        }
        if (file.toFile().length() > MAX_SIZE) {
            throw new IllegalArgumentException(file.getFileName() + " is larger than " + MAX_SIZE / MIB + " MiB");
        }
    }

    /** A copy may have its full length before it has its contents, so every checksum counts. */
    private static long verify(JarFile jar, JarEntry entry, long room) throws IOException {
        CRC32 checksum = new CRC32();
        byte[] buffer = new byte[8192];
        long size = 0;
        try (InputStream in = jar.getInputStream(entry)) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                checksum.update(buffer, 0, count);
                size += count;
                if (size > room) {
                    throw new IllegalArgumentException("the JAR unpacks to over " + MAX_UNPACKED_SIZE / MIB + " MiB");
                }
            }
        }
        if (checksum.getValue() != entry.getCrc()) {
            throw new ZipException("wrong checksum in " + entry);
        }
        return size;
    }

    private static PluginJar describe(Path file, @Nullable Manifest manifest) {
        Attributes headers = manifest == null ? new Attributes() : manifest.getMainAttributes();
        String declared = headers.getValue(Constants.BUNDLE_SYMBOLICNAME);
        if (declared == null) {
            throw new IllegalArgumentException(
                    file.getFileName() + " is not a plugin: its manifest has no Bundle-SymbolicName");
        }
        if (headers.getValue(Constants.FRAGMENT_HOST) != null) {
            throw new IllegalArgumentException(file.getFileName() + " is a fragment of another bundle, not a plugin");
        }
        String symbolicName = declared.split(";", 2)[0].strip();
        if (!pluginName(symbolicName).matches(NAME)) {
            throw new IllegalArgumentException(file.getFileName()
                    + " has a Bundle-SymbolicName that is not up to 100 letters, digits, dots and hyphens");
        }
        try {
            return new PluginJar(
                    file,
                    symbolicName,
                    Version.parseVersion(headers.getValue(Constants.BUNDLE_VERSION)),
                    headers.getValue(Constants.EXPORT_PACKAGE) != null);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(file.getFileName() + " has a Bundle-Version that is not like 1.2.3", e);
        }
    }
}

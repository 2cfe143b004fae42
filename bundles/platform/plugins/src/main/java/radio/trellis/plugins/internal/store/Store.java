package radio.trellis.plugins.internal.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.file.DurableFiles;

/** The folder {@code data/plugins}: the record, and a copy of each JAR that it names. A power cut leaves it whole. */
public final class Store {
    private static final String DRAFT = ".new";

    private final Path folder;
    private final Path record;

    public Store(Path data) {
        this.folder = data.resolve("plugins");
        this.record = folder.resolve("choices.properties");
    }

    /** A record that is on disk but not in force. */
    @FunctionalInterface
    public interface Draft {
        void commit() throws IOException;
    }

    public Choices read() throws IOException {
        if (!Files.exists(record)) {
            return Choices.EMPTY;
        }
        try {
            return Choices.parse(Files.readString(record));
        } catch (IOException | IllegalArgumentException e) {
            throw new IOException(
                    record + " cannot be read (" + e.getMessage() + "); move it away to start from the shipped plugins",
                    e);
        }
    }

    public void write(Choices choices) throws IOException {
        draft(choices).commit();
    }

    /** Does the part of writing that is slow or can fail, so that a full disk is found before anything stops. */
    public Draft draft(Choices choices) throws IOException {
        if (choices.equals(read())) {
            return () -> {};
        }
        Path draft = Files.createDirectories(folder).resolve(record.getFileName() + DRAFT);
        Files.writeString(draft, choices.format());
        force(draft);
        return () -> DurableFiles.move(draft, record);
    }

    /** Keeps a copy of a JAR that has just been verified. */
    public Source keep(PluginJar jar, String digest) throws IOException {
        Source source = Source.of(jar, digest);
        Path draft = Files.createDirectories(folder).resolve(source.id() + DRAFT);
        // A stream, so that the copy has the node's own owner and permissions.
        try (InputStream in = Files.newInputStream(jar.file())) {
            Files.copy(in, draft, StandardCopyOption.REPLACE_EXISTING);
        }
        if (!PluginJar.digest(draft).equals(digest)) {
            throw new PluginJar.IncompleteException(jar.file(), new IOException("it changed while it was read"));
        }
        force(draft);
        DurableFiles.move(draft, file(source));
        return source;
    }

    public Path file(Source stored) {
        return folder.resolve(stored.id());
    }

    /** Deletes drafts, and the copies that the record does not name. */
    public void tidy() throws IOException {
        if (!Files.isDirectory(folder)) {
            return;
        }
        // With no record, the sysop has moved a damaged one away and may want the copies.
        boolean hasRecord = Files.exists(record);
        Set<String> wanted = read().plugins().values().stream()
                .flatMap(choice ->
                        Stream.of(choice.current().id(), choice.previous().id()))
                .collect(Collectors.toSet());
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                String name = file.getFileName().toString();
                if (name.endsWith(DRAFT) || (hasRecord && name.endsWith(".jar") && !wanted.contains(name))) {
                    Files.delete(file);
                }
            }
        }
    }

    private static void force(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
    }
}

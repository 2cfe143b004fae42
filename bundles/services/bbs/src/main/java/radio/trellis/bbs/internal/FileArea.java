package radio.trellis.bbs.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.file.DurableFiles;

/**
 * The sysop's files, and users' uploads. No name from the air becomes a path: it is only compared with the names in the
 * list. An upload is kept under a number, behind a line with the format's version, its sender and its name.
 */
final class FileArea {
    private static final Logger LOG = LoggerFactory.getLogger(FileArea.class);
    private static final String VERSION = "trellis-upload-1";
    private static final int MAX_NAME = 64;
    private static final int MAX_HEADER = 128;
    private static final int MAX_UPLOADS = 1000;
    private static final Pattern HEADER = Pattern.compile(VERSION + " (\\S+) (\\S+)\n");

    /**
     * A file on offer.
     *
     * @param owner who uploaded it; empty text for the sysop's
     * @param start where its content begins
     */
    record Item(String name, long size, Instant date, String owner, Path path, int start) {}

    private final Settings settings;
    private final Path uploads;
    private final Set<Path> unreadable = new HashSet<>();

    FileArea(Settings settings) {
        this.settings = settings;
        this.uploads = settings.folder().resolve("uploads");
    }

    /** A name that is harmless on the disk of whoever downloads it, too. */
    static String tidy(String name) {
        String last = name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
        String plain = last.strip().replaceAll("[^A-Za-z0-9._+-]", "_").replaceFirst("^[.-]+", "");
        return plain.isEmpty() ? "file" : plain.substring(Math.max(0, plain.length() - MAX_NAME));
    }

    List<Item> list() {
        List<Item> items = new ArrayList<>();
        try {
            for (Path path : filesIn(settings.home().root().resolve("files"))) {
                items.add(item(path, tidy(String.valueOf(path.getFileName())), "", 0));
            }
            for (Path path : filesIn(uploads)) {
                try (InputStream in = Files.newInputStream(path)) {
                    Matcher header = HEADER.matcher(
                            Bytes.copyOf(in.readNBytes(MAX_HEADER)).toLatin1());
                    if (header.lookingAt()) {
                        items.add(item(path, header.group(2), header.group(1), header.end()));
                    } else if (unreadable.add(path)) {
                        LOG.warn("{} is not offered: it is not of the format {}", path, VERSION);
                    }
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        items.sort(Comparator.comparing(Item::name, String.CASE_INSENSITIVE_ORDER));
        return items;
    }

    Item get(String name) {
        return list().stream()
                .filter(item -> item.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("There is no such file"));
    }

    Bytes read(Item item) {
        if (item.size() > settings.maxFileSize()) {
            throw new IllegalArgumentException("That file is over the limit of " + settings.maxFileSize() + " bytes");
        }
        try {
            return Bytes.copyOf(Files.readAllBytes(item.path())).slice(item.start());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void remove(Item item) {
        try {
            Files.delete(item.path());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Throws with the reason, if such an upload is not taken. */
    void admit(String name, int size) throws IOException {
        List<Item> all = list();
        List<Item> uploaded =
                all.stream().filter(item -> !item.owner().isEmpty()).toList();
        if (size > settings.maxFileSize()) {
            throw new IOException("the limit is " + settings.maxFileSize() + " bytes");
        }
        if (all.stream().anyMatch(item -> item.name().equalsIgnoreCase(tidy(name)))) {
            throw new IOException("there is a file of that name");
        }
        if (uploaded.size() >= MAX_UPLOADS
                || uploaded.stream().mapToLong(Item::size).sum() + Math.max(1, size) > settings.maxUploads()) {
            throw new IOException("the file area is full");
        }
    }

    void add(String name, String owner, Bytes content) throws IOException {
        admit(name, content.length());
        int number = 1;
        while (Files.exists(uploads.resolve(number + ".upload"))) {
            number++;
        }
        Bytes header = Bytes.latin1(VERSION + " " + owner + " " + tidy(name) + "\n");
        try {
            DurableFiles.write(uploads.resolve(number + ".upload"), header.concat(content));
        } catch (IOException e) {
            LOG.warn("Cannot keep a file from {}: {}", owner, e.toString());
            throw new IOException("the disk is full or failing", e);
        }
    }

    private static Item item(Path path, String name, String owner, int start) throws IOException {
        BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
        return new Item(name, file.size() - start, file.lastModifiedTime().toInstant(), owner, path, start);
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> paths = Files.list(folder)) {
            return paths.filter(path -> Files.isRegularFile(path)
                            && !String.valueOf(path.getFileName()).startsWith("."))
                    .toList();
        }
    }
}

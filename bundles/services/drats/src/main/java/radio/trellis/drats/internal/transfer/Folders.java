package radio.trellis.drats.internal.transfer;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.file.DurableFiles;

/** The station's files: {@code received}, {@code shared}, and the starts of those that have not all arrived. */
public record Folders(Path root, long quota) {
    private static final String PART = ".v1";
    private static final int MAX_NAME = 100;
    private static final int MAX_PARTS = 64;
    private static final int MAX_FILES = 10_000;

    /** A name with no folder, no leading dot, and nothing that a shell or any file system would treat specially. */
    public static String safeName(String given) {
        String last = given.substring(Math.max(given.lastIndexOf('/'), given.lastIndexOf('\\')) + 1);
        String name = last.replaceAll("[^\\p{L}\\p{N} ._+,=@()-]", "_");
        int excess = Math.max(0, name.codePointCount(0, name.length()) - MAX_NAME);
        name = name.substring(name.offsetByCodePoints(0, excess));
        while (Bytes.utf8(name).length() > 2 * MAX_NAME) {
            name = name.substring(name.offsetByCodePoints(0, 1));
        }
        name = name.replaceAll("^[ .-]+|[ .]+$", "");
        return name.isEmpty() ? "unnamed" : name;
    }

    /** Reads a file to send. */
    public static Bytes read(Path file, int limit) throws IOException {
        if (Files.size(file) > limit) {
            throw new TooLargeException(limit);
        }
        return Bytes.copyOf(Files.readAllBytes(file));
    }

    /** What is held is resumed only by the same station, with a file of the same name and size. */
    static String partName(String station, String name, long size) {
        return UUID.nameUUIDFromBytes(
                        Bytes.utf8(station + "~" + size + "~" + name).toArray())
                + PART;
    }

    /** The files that any station may list and fetch. Links and hidden files are not among them. */
    public List<Path> shared() throws IOException {
        return files(folder("shared"));
    }

    /**
     * Makes room for a transfer, and returns how much of it is already here.
     *
     * @param inUse the parts being written, which after a step of the clock may look the oldest
     */
    long begin(String part, long size, boolean resume, Set<String> inUse) throws IOException, MalformedException {
        Path file = folder("partial").resolve(part);
        if (Files.exists(file) && (!resume || Files.size(file) >= size)) {
            Files.delete(file);
        }
        List<Path> others = files(folder("partial")).stream()
                .filter(other -> other.toString().endsWith(PART)
                        && !inUse.contains(other.getFileName().toString()))
                .sorted(Comparator.comparingLong(other -> other.toFile().lastModified()))
                .toList();
        for (Path oldest : others.subList(0, Math.max(0, others.size() - MAX_PARTS))) {
            Files.delete(oldest);
        }
        if (resume) {
            requireRoom(size);
        }
        return Files.exists(file) ? Files.size(file) : 0;
    }

    void append(String part, Bytes block) throws IOException {
        Files.write(
                folder("partial").resolve(part), block.toArray(), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    /** Removes a part and returns it, so that a damaged one does not spoil the next try too. */
    Bytes take(String part) throws IOException {
        Path file = folder("partial").resolve(part);
        Bytes content = Files.exists(file) ? Bytes.copyOf(Files.readAllBytes(file)) : Bytes.EMPTY;
        Files.deleteIfExists(file);
        return content;
    }

    /** Puts a whole file among the received, in one step and over no other. Returns the name that it got. */
    String keep(String name, Bytes content) throws IOException, MalformedException {
        requireRoom(content.length());
        Path kept = freePlace(usable(name));
        DurableFiles.write(kept, content);
        return kept.getFileName().toString();
    }

    private Path freePlace(String name) throws IOException {
        Path received = folder("received");
        int dot = name.contains(".") ? name.lastIndexOf('.') : name.length();
        Path place = received.resolve(name);
        for (int copy = 2; Files.exists(place, LinkOption.NOFOLLOW_LINKS); copy++) {
            place = received.resolve(name.substring(0, dot) + "-" + copy + name.substring(dot));
        }
        return place;
    }

    /** Under the C locale, Java can name files only in ASCII. */
    private static String usable(String name) {
        Charset system = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
        return system.newEncoder().canEncode(name) ? name : name.replaceAll("\\P{ASCII}", "_");
    }

    private void requireRoom(long size) throws IOException, MalformedException {
        List<Path> received = files(folder("received"));
        if (received.size() >= MAX_FILES
                || received.stream().mapToLong(file -> file.toFile().length()).sum() + size > quota) {
            throw new MalformedException("the folder of received files is full");
        }
    }

    private Path folder(String name) throws IOException {
        return Files.createDirectories(root.resolve(name));
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> all = Files.list(folder)) {
            return all.filter(file -> Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
                    .filter(file -> !file.getFileName().toString().startsWith("."))
                    .sorted()
                    .toList();
        }
    }
}

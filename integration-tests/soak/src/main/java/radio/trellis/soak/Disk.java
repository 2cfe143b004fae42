package radio.trellis.soak;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import radio.trellis.suite.harness.Unchecked;

/** Watches a folder whose files come and go. */
final class Disk {
    private static final int PAGE = 4096;

    private final Path root;
    private final Map<Path, List<Integer>> pages = new HashMap<>();
    private final Map<String, Long> written = new TreeMap<>();

    Disk(Path root) {
        this.root = root;
        look();
        written.clear();
    }

    static long bytesIn(Path folder) {
        return files(folder).stream().mapToLong(file -> file.toFile().length()).sum();
    }

    /** Counts the pages that differ from the last look. One that was written twice meanwhile counts once. */
    void look() {
        for (Path file : files(root)) {
            List<Integer> now = hashes(file);
            List<Integer> before = Objects.requireNonNullElse(pages.put(file, now), List.of());
            long changed = IntStream.range(0, now.size())
                    .filter(i -> i >= before.size() || !now.get(i).equals(before.get(i)))
                    .count();
            if (changed > 0) {
                written.merge(root.relativize(file).toString(), changed * PAGE / 1024, Long::sum);
            }
        }
    }

    /** By file. */
    Map<String, Long> kibibytesWritten() {
        return written;
    }

    private static List<Integer> hashes(Path file) {
        List<Integer> hashes = new ArrayList<>();
        try (InputStream in = Files.newInputStream(file)) {
            for (byte[] page = in.readNBytes(PAGE); page.length > 0; page = in.readNBytes(PAGE)) {
                hashes.add(Arrays.hashCode(page));
            }
        } catch (NoSuchFileException gone) {
            return List.of();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return hashes;
    }

    private static List<Path> files(Path folder) {
        List<Path> files = new ArrayList<>();
        Unchecked.run(() -> Files.walkFileTree(folder, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (attributes.isRegularFile()) {
                    files.add(file);
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path gone, IOException e) {
                return FileVisitResult.CONTINUE;
            }
        }));
        return files;
    }
}

package radio.trellis.runtime;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A node's hold on its home: the lock, and a private folder for what lasts only as long as the process. */
public final class Workspace implements Closeable {
    /** Closing any channel to a file drops the whole process's lock on it, so a second one is never opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    /** The framework's cache and the native libraries, twice over. */
    private static final long SCRATCH_BYTES = 4 << 20;

    private static final Path MEMORY = Path.of("/dev/shm");
    private static final String BORROWED = "trellis-runtime-";

    private final Path home;
    private final FileChannel lock;

    private Workspace(Path home, FileChannel lock) {
        this.home = home;
        this.lock = lock;
    }

    static Workspace claim(Path given) throws IOException, LaunchException {
        return claim(given, SCRATCH_BYTES, MEMORY);
    }

    /** With less room than is needed, the scratch folder is a link into {@code spare}: Felix cannot start without it. */
    static Workspace claim(Path given, long needed, Path spare) throws IOException, LaunchException {
        Path home = given.toRealPath();
        createPrivate(home.resolve("data"));
        createPrivate(home.resolve("log"));
        Path file = home.resolve("data/node.lock");
        if (!HELD.add(home)) {
            throw new LaunchException("trellis: another node is running on " + given);
        }
        FileChannel lock = null;
        try {
            lock = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                throw new LaunchException("trellis: another node is running on " + given
                        + "; use 'trellis shell' to reach it, or --home for another");
            }
            Workspace workspace = new Workspace(home, lock);
            workspace.returnBorrowed();
            delete(workspace.scratch());
            if (file.toFile().getUsableSpace() < needed && Files.isWritable(spare)) {
                workspace.borrow(spare);
            } else {
                createPrivate(workspace.scratch());
            }
            return workspace;
        } catch (IOException | LaunchException e) {
            if (lock != null) {
                lock.close();
            }
            HELD.remove(home);
            throw e;
        }
    }

    Path scratch() {
        return scratchOf(home);
    }

    static Path scratchOf(Path home) {
        return home.resolve("data/runtime");
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            returnBorrowed();
        } finally {
            HELD.remove(home);
        }
    }

    boolean isShortOfRoom() {
        return Files.isSymbolicLink(scratch());
    }

    private void borrow(Path spare) throws IOException {
        Path folder = Files.createTempDirectory(spare, BORROWED);
        try {
            Files.createSymbolicLink(scratch(), folder);
        } catch (IOException e) {
            Files.delete(folder);
            throw e;
        }
    }

    private void returnBorrowed() throws IOException {
        if (Files.isSymbolicLink(scratch())) {
            Path folder = Files.readSymbolicLink(scratch());
            // After a reboot it has gone, and anybody may have taken its name.
            if (String.valueOf(folder.getFileName()).startsWith(BORROWED)
                    && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
                    && Files.getOwner(folder).equals(Files.getOwner(scratch(), LinkOption.NOFOLLOW_LINKS))) {
                delete(folder);
            }
            Files.delete(scratch());
        }
    }

    /** Removes a folder and all that is in it. */
    public static void delete(Path folder) throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> tree = Files.walk(folder)) {
                for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(path);
                }
            }
        }
    }

    static void createPrivate(Path folder) throws IOException {
        if (Files.isDirectory(folder)) {
            return;
        }
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createDirectories(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } else {
            Files.createDirectories(folder);
        }
    }
}

package radio.trellis.config.internal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.Objects;

/** Writes a file so that a power cut leaves either the old text or the new. */
final class AtomicFile {
    private AtomicFile() {}

    /** Keeps a symbolic link, and the owner, group and permissions. A new file is private. */
    static void write(Path path, byte[] content) throws IOException {
        boolean exists = Files.exists(path);
        Path file = exists ? path.toRealPath() : path.toAbsolutePath();
        if (exists && !Files.isWritable(file)) {
            throw new AccessDeniedException(file.toString());
        }
        Path folder = Objects.requireNonNull(file.getParent());
        Path draft = Files.createTempFile(Files.createDirectories(folder), "." + file.getFileName(), ".new");
        try {
            Files.write(draft, content, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            PosixFileAttributeView posix = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
            if (exists && posix != null) {
                copyAccess(Files.readAttributes(file, PosixFileAttributes.class), posix);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            if (posix != null) {
                try (FileChannel entries = FileChannel.open(folder)) {
                    entries.force(true);
                }
            }
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static void copyAccess(PosixFileAttributes from, PosixFileAttributeView to) throws IOException {
        if (!to.readAttributes().group().equals(from.group())) {
            to.setGroup(from.group());
        }
        to.setPermissions(from.permissions());
        // Only root can give a file away. For anyone else, it is enough that the group still has it.
        if (to.getOwner().getName().equals("root")) {
            to.setOwner(from.owner());
        }
    }
}

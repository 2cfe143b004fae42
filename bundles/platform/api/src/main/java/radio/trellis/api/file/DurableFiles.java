package radio.trellis.api.file;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;
import radio.trellis.api.common.Bytes;

/** Writes files so that a power cut or a full disk leaves either the old content or the new. Every method blocks. */
public final class DurableFiles {
    private static final int LONG_NAME = 80;

    /** Content that is too large to hold at once. */
    @ConsumerType
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private DurableFiles() {}

    public static void write(Path file, Bytes content) throws IOException {
        write(file, out -> out.write(content.toArray()));
    }

    /**
     * Replaces a file, keeping a symbolic link to it and its owner, group and permissions. A new file is private, and
     * missing folders are made. The draft is a hidden file beside it, so one thread at a time may write each file.
     */
    public static void write(Path path, Content content) throws IOException {
        boolean exists = Files.exists(path);
        Path file = exists ? path.toRealPath() : path.toAbsolutePath();
        if (exists && !Files.isWritable(file)) {
            throw new AccessDeniedException(file.toString());
        }
        Path draft = Files.createDirectories(folderOf(file)).resolve(draftName(String.valueOf(file.getFileName())));
        try {
            Files.deleteIfExists(draft);
            try (FileChannel out = FileChannel.open(
                    draft, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), ownersAlone(draft))) {
                content.writeTo(Channels.newOutputStream(out));
                out.force(true);
            }
            if (exists && isPosix(file)) {
                copyAccess(file, draft);
            }
            move(draft, file);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Renames a file whose content is on disk already, replacing any other, and makes the new name last. */
    public static void move(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        // Windows cannot open a folder, and its renames need no help.
        if (isPosix(to)) {
            try (FileChannel entries = FileChannel.open(folderOf(to))) {
                entries.force(true);
            }
        }
    }

    /** Always the same, so that the drafts which power cuts leave do not pile up. A long name has no room for more. */
    private static String draftName(String name) {
        return "." + (name.length() <= LONG_NAME ? name : Integer.toHexString(name.hashCode())) + ".new";
    }

    private static Path folderOf(Path file) {
        return Objects.requireNonNull(file.toAbsolutePath().getParent());
    }

    private static boolean isPosix(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    private static FileAttribute<?>[] ownersAlone(Path file) {
        return isPosix(file)
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
                }
                : new FileAttribute<?>[0];
    }

    private static void copyAccess(Path file, Path draft) throws IOException {
        PosixFileAttributes from = Files.readAttributes(file, PosixFileAttributes.class);
        PosixFileAttributeView to = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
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

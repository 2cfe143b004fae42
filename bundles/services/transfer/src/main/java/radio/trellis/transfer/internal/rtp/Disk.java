package radio.trellis.transfer.internal.rtp;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;

/** Files that are whole or absent, whenever the power fails. */
public final class Disk {
    private Disk() {}

    public static void write(Path file, Content content) throws IOException {
        Path folder = Files.createDirectories(
                Objects.requireNonNull(file.toAbsolutePath().getParent()));
        Path draft = folder.resolve("." + file.getFileName() + ".part");
        try {
            try (FileChannel out = FileChannel.open(
                    draft, StandardOpenOption.CREATE, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING)) {
                for (Bytes piece = content.read(0, 65_536);
                        !piece.isEmpty();
                        piece = content.read(out.position(), 65_536)) {
                    out.write(piece.toBuffer());
                }
                out.force(true);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
        // Only a POSIX system lets a folder be opened, and only there does the new name need it.
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel entries = FileChannel.open(folder)) {
                entries.force(true);
            }
        }
    }

    /** The plain files of a folder, by name; none if it is not there. */
    public static List<Path> list(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> all = Files.list(folder)) {
            return all.filter(Files::isRegularFile).sorted().toList();
        }
    }

    public static String name(Path file) {
        return String.valueOf(file.getFileName());
    }
}

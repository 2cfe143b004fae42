package radio.trellis.transfer.internal.rtp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.file.DurableFiles;

/** Files that are whole or absent, whenever the power fails. */
public final class Disk {
    private Disk() {}

    public static void write(Path file, Content content) throws IOException {
        DurableFiles.write(file, out -> {
            long done = 0;
            for (Bytes piece = content.read(0, 65_536); !piece.isEmpty(); piece = content.read(done, 65_536)) {
                out.write(piece.toArray());
                done += piece.length();
            }
        });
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

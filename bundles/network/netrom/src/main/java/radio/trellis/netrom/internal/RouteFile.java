package radio.trellis.netrom.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.text.TextFiles;

/** Keeps the routes in a file, which is written only when they have changed: it may be on an SD card. */
final class RouteFile implements RouteStore {
    private final Path file;

    RouteFile(Path file) {
        this.file = file;
    }

    @Override
    public synchronized String load() throws IOException {
        try {
            return TextFiles.decode(Bytes.copyOf(Files.readAllBytes(file)));
        } catch (NoSuchFileException e) {
            return "";
        }
    }

    @Override
    public synchronized void save(String routes) throws IOException {
        if (!routes.equals(load())) {
            Path next = file.resolveSibling(file.getFileName() + ".new");
            Files.createDirectories(file.getParent());
            Files.writeString(next, routes);
            Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
        }
    }
}

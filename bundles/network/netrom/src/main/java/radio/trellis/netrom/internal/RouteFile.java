package radio.trellis.netrom.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.file.DurableFiles;
import radio.trellis.api.text.TextFiles;
import radio.trellis.netrom.internal.routing.SavedRoutes;

/** Keeps the routes in a file, which is written only when they have changed: it may be on an SD card. */
final class RouteFile implements RouteStore {
    private final Path file;

    RouteFile(Path file) {
        this.file = file;
    }

    /** Refuses a file of a later version, which is therefore never written over either. */
    @Override
    public synchronized String load() throws IOException {
        String routes =
                Files.exists(file) ? TextFiles.decode(Bytes.copyOf(Files.readAllBytes(file))) : SavedRoutes.NONE;
        if (SavedRoutes.isOfAnotherVersion(routes)) {
            throw new IOException(file + " is from a newer Trellis, and is left as it is");
        }
        return routes;
    }

    @Override
    public synchronized void save(String routes) throws IOException {
        if (!routes.equals(load())) {
            DurableFiles.write(file, Bytes.utf8(routes));
        }
    }
}

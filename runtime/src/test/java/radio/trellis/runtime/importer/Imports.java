package radio.trellis.runtime.importer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.text.TextFiles;

/** Imports with no check, or a made-up one. */
final class Imports {
    private Imports() {}

    static Importer.Result convert(Path folder, String text, Importer.Check check) throws IOException {
        return new Importer(Files.writeString(folder.resolve("old"), text), Optional.empty(), TextFiles::read)
                .finish(check, true);
    }

    static Importer.Result convert(Path folder, String text) throws IOException {
        return convert(folder, text, unused -> List.of());
    }
}

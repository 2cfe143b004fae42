package radio.trellis.runtime.importer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import radio.trellis.api.text.TextFiles;

/** Opens the importers, which are private to their package, to the fuzzer. */
public final class Imports {
    public record Imported(String configuration, Set<String> textNames) {}

    private Imports() {}

    /** @param check gives each error in a configuration as {@code line: message} */
    public static Imported of(Path file, Function<String, List<String>> check) throws IOException {
        Importer.Result result = new Importer(file, Optional.empty(), TextFiles::read).finish(check::apply, true);
        return new Imported(result.configuration(), result.texts().keySet());
    }
}

package radio.trellis.runtime.importer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The old files, and every setting found in them. */
final class Sources {
    static final int MAX_FILES = 200;
    static final int MAX_SETTINGS = 10_000;

    private final Importer.Reader reader;
    private final List<Statement> statements = new ArrayList<>();
    private int files;

    Sources(Importer.Reader reader) {
        this.reader = reader;
    }

    String text(Path file) throws IOException {
        if (++files > MAX_FILES) {
            throw new IOException("an import reads at most " + MAX_FILES + " files");
        }
        return reader.read(file);
    }

    /** Text pasted from a web page brings no-break spaces with it. */
    List<String> lines(Path file) throws IOException {
        return text(file).replace('\u00A0', ' ').lines().toList();
    }

    Statement add(Path file, int line, String key, String value) throws IOException {
        if (statements.size() == MAX_SETTINGS) {
            throw new IOException(file + ": an import reads at most " + MAX_SETTINGS + " settings");
        }
        Statement statement = new Statement(String.valueOf(file.getFileName()), line, key, value);
        statements.add(statement);
        return statement;
    }

    /** Adds a line whose keyword ends at the first match of a pattern. */
    Statement split(Path file, int line, String text, String separator) throws IOException {
        List<String> parts = List.of(text.strip().split(separator, 2));
        return add(file, line, parts.get(0), Words.at(parts, 1).strip());
    }

    /** The files in the same folder whose names match a pattern, in any letter case. */
    static List<Path> beside(Path file, String pattern) throws IOException {
        try (Stream<Path> all = Files.list(file.toAbsolutePath().resolveSibling("."))) {
            return all.filter(each -> String.valueOf(each.getFileName()).matches("(?i)" + pattern))
                    .filter(Files::isRegularFile)
                    .sorted()
                    .toList();
        }
    }

    /** A file that another names. A path from the old machine is looked for beside the file that names it. */
    static Optional<Path> named(Path file, String path) throws IOException {
        if (path.matches("([\\w-]+/)+[\\w.-]+") && Files.isRegularFile(file.resolveSibling(path))) {
            return Optional.of(file.resolveSibling(path));
        }
        return beside(file, Pattern.quote(path.replaceFirst(".*[/\\\\]", ""))).stream()
                .findFirst();
    }

    List<String> report() {
        return statements.stream().flatMap(each -> each.report().stream()).toList();
    }
}

package radio.trellis.runtime;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The launcher's copy of the API's {@code Outcome}, whose class it cannot see. */
record Findings(List<String> errors, List<String> warnings) {
    static Findings of(@Nullable Object outcome) {
        return new Findings(lines(Objects.requireNonNull(outcome), "errors"), lines(outcome, "warnings"));
    }

    /** Checks a file against the plugins of a home. It runs them elsewhere, so a node on that home is not disturbed. */
    static Findings check(Path file, Path home) throws LaunchException, IOException {
        Path scratch = Files.createTempDirectory("trellis-check");
        try (EmbeddedNode node = EmbeddedNode.boot(scratch, home)) {
            Findings found = of(node.call(EmbeddedNode.CONFIG_FILE, "check", file));
            return new Findings(
                    found.errors,
                    Stream.concat(node.warnings().stream(), found.warnings.stream())
                            .toList());
        } finally {
            Workspace.delete(scratch);
        }
    }

    Findings orThrow() throws LaunchException {
        if (!errors.isEmpty()) {
            throw new LaunchException(String.join("\n", errors));
        }
        return this;
    }

    private static List<String> lines(Object outcome, String accessor) {
        try {
            return ((List<?>) outcome.getClass().getMethod(accessor).invoke(outcome))
                    .stream().map(String::valueOf).toList();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("the api bundle does not match this launcher", e);
        }
    }
}

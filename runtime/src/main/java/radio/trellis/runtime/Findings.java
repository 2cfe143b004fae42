package radio.trellis.runtime;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The launcher's copy of the API's {@code Outcome}, whose class it cannot see. */
record Findings(List<String> errors, List<String> warnings) {
    static Findings of(@Nullable Object outcome) {
        return new Findings(lines(Objects.requireNonNull(outcome), "errors"), lines(outcome, "warnings"));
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

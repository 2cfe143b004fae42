package radio.trellis.api.config;

import java.util.List;
import java.util.stream.Collectors;

/**
 * What came of checking or changing the configuration. No password appears in it.
 *
 * @param errors if there are any, nothing was changed
 * @param warnings what the sysop should know, such as a section that was skipped
 * @param changes one line for each section that differs: {@code changed [port vhf]: txdelay}
 */
public record Outcome(List<Problem> errors, List<Problem> warnings, List<String> changes) {
    public Outcome {
        errors = List.copyOf(errors);
        warnings = List.copyOf(warnings);
        changes = List.copyOf(changes);
    }

    public boolean succeeded() {
        return errors.isEmpty();
    }

    /**
     * This outcome, if it succeeded.
     *
     * @throws IllegalArgumentException with one line for each error
     */
    public Outcome orThrow() {
        if (!succeeded()) {
            throw new IllegalArgumentException(
                    errors.stream().map(Problem::toString).collect(Collectors.joining("\n")));
        }
        return this;
    }
}

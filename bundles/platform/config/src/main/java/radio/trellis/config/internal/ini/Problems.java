package radio.trellis.config.internal.ini;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import radio.trellis.api.config.Outcome;
import radio.trellis.api.config.Problem;

/** Collects what is wrong with one file, so that the sysop sees it all at once. */
public final class Problems {
    /** More than this means that the file is not a configuration at all. */
    private static final int MAX_SHOWN = 100;

    private final String file;
    private final List<Problem> errors = new ArrayList<>();
    private final List<Problem> warnings = new ArrayList<>();

    public Problems(String file) {
        this.file = file;
    }

    public void error(int line, String message) {
        errors.add(new Problem(file, line, message));
    }

    public void warning(int line, String message) {
        warnings.add(new Problem(file, line, message));
    }

    public boolean hasErrors() {
        return !errors.isEmpty();
    }

    public boolean hasErrorsIn(IniSection section) {
        return errors.stream().anyMatch(error -> error.line() >= section.line() && error.line() <= section.lastLine());
    }

    public Outcome outcome(List<String> changes) {
        return new Outcome(inLineOrder(errors), inLineOrder(warnings), changes);
    }

    private List<Problem> inLineOrder(List<Problem> problems) {
        List<Problem> sorted = problems.stream()
                .distinct()
                .sorted(Comparator.comparingInt(Problem::line))
                .toList();
        if (sorted.size() <= MAX_SHOWN) {
            return sorted;
        }
        Problem rest = new Problem(file, 0, (sorted.size() - MAX_SHOWN) + " more are not shown");
        return Stream.concat(sorted.stream().limit(MAX_SHOWN), Stream.of(rest)).toList();
    }
}

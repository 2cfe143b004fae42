package radio.trellis.config.internal.ini;

import java.util.ArrayList;
import java.util.BitSet;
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
    private final BitSet errorLines = new BitSet();

    public Problems(String file) {
        this.file = file;
    }

    public void error(int line, String message) {
        errors.add(new Problem(file, line, message));
        errorLines.set(line);
    }

    public void warning(int line, String message) {
        warnings.add(new Problem(file, line, message));
    }

    public boolean hasErrors() {
        return !errors.isEmpty();
    }

    public boolean hasErrorsIn(IniSection section) {
        int next = errorLines.nextSetBit(section.line());
        return next >= 0 && next <= section.lastLine();
    }

    /** Whether there are so many errors that advice on another would not be shown. */
    public boolean isFull() {
        return errors.size() > MAX_SHOWN;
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

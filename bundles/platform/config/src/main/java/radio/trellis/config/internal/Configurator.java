package radio.trellis.config.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.api.config.Outcome;
import radio.trellis.api.config.Problem;
import radio.trellis.api.service.Home;
import radio.trellis.api.text.TextFiles;
import radio.trellis.config.internal.ini.Heading;
import radio.trellis.config.internal.ini.IniEditor;
import radio.trellis.config.internal.ini.Problems;
import radio.trellis.config.internal.plan.Difference;
import radio.trellis.config.internal.plan.Plan;
import radio.trellis.config.internal.plan.Planner;
import radio.trellis.config.internal.plan.Setting;
import radio.trellis.config.internal.plan.Tolerance;
import radio.trellis.config.internal.schema.Form;
import radio.trellis.config.internal.schema.Schema;

/** Keeps the running node in step with trellis.conf. */
public final class Configurator implements ConfigFile {
    private static final Logger LOG = LoggerFactory.getLogger(Configurator.class);

    private final Path file;
    private final Platform platform;
    private final SeenSections seen;

    /** The PIDs whose plugins were running when the file was last applied. */
    private Set<String> served;

    public Configurator(Home home, Platform platform) {
        this.file = home.configuration();
        this.platform = platform;
        this.seen = new SeenSections(home.data().resolve("config-sections"));
        this.served = platform.current().isEmpty() ? Set.of() : runningPids(platform.schema());
    }

    @Override
    public synchronized Outcome reload() {
        try {
            SavedText saved = SavedText.read(file);
            return apply(saved.text(), problemsOf(file, saved), false);
        } catch (IOException e) {
            return failure(file, "cannot be read", e);
        }
    }

    @Override
    public synchronized Outcome preview(String text) {
        return dryRun(normalise(text), new Problems(file.toString()), tolerance());
    }

    @Override
    public synchronized Outcome check(Path other) {
        try {
            SavedText saved = SavedText.read(other);
            return dryRun(saved.text(), problemsOf(other, saved), Tolerance.NONE);
        } catch (IOException e) {
            return failure(other, "cannot be read", e);
        }
    }

    @Override
    public String text() throws IOException {
        return TextFiles.read(file);
    }

    @Override
    public synchronized Outcome replace(String text) {
        return apply(normalise(text), new Problems(file.toString()), true);
    }

    @Override
    public Outcome set(String section, Map<String, String> values) {
        return edit(section, (text, heading) -> {
            String edited = IniEditor.add(text, heading);
            for (Map.Entry<String, String> value : values.entrySet()) {
                edited = IniEditor.set(edited, heading, value.getKey(), value.getValue());
            }
            return edited;
        });
    }

    @Override
    public Outcome unset(String section, String key) {
        return edit(section, (text, heading) -> IniEditor.unset(text, heading, key));
    }

    @Override
    public Outcome remove(String section) {
        return edit(section, IniEditor::remove);
    }

    /** Applies the sections of plugins that were not running before, and nothing else that the file may hold. */
    public synchronized void pluginStarted() {
        Schema schema = platform.schema();
        Set<String> arrived = runningPids(schema);
        // A plugin that has gone is given its sections afresh if it returns.
        served = served.stream().filter(arrived::contains).collect(Collectors.toSet());
        arrived.removeAll(served);
        List<Setting> current = platform.current();
        if (arrived.isEmpty() || current.isEmpty()) {
            return;
        }
        try {
            Problems problems = new Problems(file.toString());
            Plan whole = Planner.plan(text(), schema, platform::checks, (pid, misspelt) -> true, problems);
            Set<String> headings = whole.settings().stream()
                    .filter(setting -> arrived.contains(setting.pid()))
                    .map(Setting::heading)
                    .collect(Collectors.toSet());
            Plan part = new Plan(
                    whole.settings().stream()
                            .filter(setting -> headings.contains(setting.heading()))
                            .toList(),
                    List.of());
            Difference difference = Difference.between(
                    current.stream()
                            .filter(setting -> headings.contains(setting.heading()))
                            .toList(),
                    part);
            served = Stream.concat(served.stream(), arrived.stream()).collect(Collectors.toSet());
            seen.add(part);
            platform.apply(difference).forEach(trouble -> problems.warning(0, trouble));
            log(problems.outcome(difference.summary()));
        } catch (IOException e) {
            log(failure(file, "cannot be read", e));
        }
    }

    private synchronized Outcome edit(String section, BiFunction<String, Heading, String> change) {
        String edited;
        try {
            edited = change.apply(text(), Heading.of(section));
        } catch (IOException e) {
            return failure(file, "cannot be read", e);
        } catch (IllegalArgumentException e) {
            return failure(file, String.valueOf(e.getMessage()));
        }
        return apply(edited, new Problems(file.toString()), true);
    }

    private Outcome dryRun(String text, Problems problems, Tolerance tolerance) {
        Plan plan = Planner.plan(text, platform.schema(), platform::checks, tolerance, problems);
        return problems.outcome(
                problems.hasErrors()
                        ? List.of()
                        : Difference.between(platform.current(), plan).summary());
    }

    private Outcome apply(String text, Problems problems, boolean save) {
        Schema schema = platform.schema();
        Plan plan = Planner.plan(text, schema, platform::checks, tolerance(), problems);
        if (problems.hasErrors()) {
            return log(problems.outcome(List.of()));
        }
        try {
            if (save) {
                SavedText.replacing(file, text).write(file);
            }
        } catch (IOException e) {
            return log(failure(file, "cannot be written", e));
        }
        if (plan.holdsSecrets(schema) && isPublic(file)) {
            problems.warning(0, "it holds a password, and every user can read it; run chmod o-r on it");
        }
        Difference difference = Difference.between(platform.current(), plan);
        served = runningPids(schema);
        platform.apply(difference).forEach(trouble -> problems.warning(0, trouble));
        platform.releaseAbandoned();
        seen.add(plan);
        return log(problems.outcome(difference.summary()));
    }

    /** Nobody may be there when the node starts, so then only a likely slip of the fingers stops it. */
    private Tolerance tolerance() {
        boolean starting = platform.current().isEmpty();
        return (pid, misspelt) -> seen.contains(pid) || (starting && !misspelt);
    }

    private static Set<String> runningPids(Schema schema) {
        return schema.forms().stream()
                .filter(Form::running)
                .map(Form::pid)
                .collect(Collectors.toCollection(HashSet::new));
    }

    private static Problems problemsOf(Path source, SavedText saved) {
        Problems problems = new Problems(source.toString());
        saved.warnOfGuesses(problems);
        return problems;
    }

    private static boolean isPublic(Path file) {
        try {
            return Files.getPosixFilePermissions(file).contains(PosixFilePermission.OTHERS_READ)
                    && Files.getPosixFilePermissions(
                                    Objects.requireNonNull(file.toRealPath().getParent()))
                            .contains(PosixFilePermission.OTHERS_EXECUTE);
        } catch (IOException | UnsupportedOperationException unknown) {
            return false;
        }
    }

    private static String normalise(String text) {
        return TextFiles.decode(Bytes.copyOf(text.getBytes(StandardCharsets.UTF_8)));
    }

    private static Outcome failure(Path source, String what, IOException e) {
        String cause = e instanceof NoSuchFileException
                ? "there is no such file"
                : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
        return failure(source, what + ": " + cause);
    }

    private static Outcome failure(Path source, String message) {
        return new Outcome(List.of(new Problem(source.toString(), 0, message)), List.of(), List.of());
    }

    private static Outcome log(Outcome outcome) {
        outcome.errors().forEach(error -> LOG.error("Not applied: {}", error));
        outcome.warnings().forEach(warning -> LOG.warn("{}", warning));
        outcome.changes().forEach(change -> LOG.info("Configuration: {}", change));
        return outcome;
    }
}

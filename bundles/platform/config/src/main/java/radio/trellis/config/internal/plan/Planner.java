package radio.trellis.config.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.config.internal.ini.Entry;
import radio.trellis.config.internal.ini.Heading;
import radio.trellis.config.internal.ini.IniParser;
import radio.trellis.config.internal.ini.IniSection;
import radio.trellis.config.internal.ini.Problems;
import radio.trellis.config.internal.schema.Form;
import radio.trellis.config.internal.schema.Key;
import radio.trellis.config.internal.schema.Schema;
import radio.trellis.config.internal.schema.Spelling;
import radio.trellis.config.internal.schema.Values;

/** Checks a file against what the plugins declare, and works out its configurations. It changes nothing. */
public final class Planner {
    /**
     * Above any real node, users included. Felix looks through all configurations for each that it applies, so four
     * times as many would take a small board minutes.
     */
    private static final int MAX_SECTIONS = 500;

    private static final Logger LOG = LoggerFactory.getLogger(Planner.class);

    private final List<IniSection> sections;
    private final Schema schema;
    private final Tolerance tolerance;
    private final Problems problems;
    private final SectionReader reader;
    private final Map<String, Integer> counts = new HashMap<>();
    private final Map<String, Integer> firstLines = new HashMap<>();
    private final List<Plan.Skipped> skipped = new ArrayList<>();

    private Planner(List<IniSection> sections, Schema schema, Tolerance tolerance, Problems problems) {
        this.sections = sections;
        this.schema = schema;
        this.tolerance = tolerance;
        this.problems = problems;
        List<String> ports = sections.stream()
                .map(IniSection::heading)
                .filter(heading -> heading.kind().equals(Schema.PORT) && heading.isNamed())
                .map(heading -> heading.name().toLowerCase(Locale.ROOT))
                .toList();
        this.reader = new SectionReader(schema, new Values(ports), problems);
    }

    /** {@code checks} gives the plugins' own checks for a PID. */
    public static Plan plan(
            String text,
            Schema schema,
            Function<String, List<SectionCheck>> checks,
            Tolerance tolerance,
            Problems problems) {
        List<IniSection> sections = IniParser.parse(text, problems);
        if (sections.size() > MAX_SECTIONS) {
            problems.error(
                    sections.get(MAX_SECTIONS).line(), "there are more sections than the limit of " + MAX_SECTIONS);
            return new Plan(List.of(), List.of());
        }
        return new Planner(sections, schema, tolerance, problems).plan(checks);
    }

    private Plan plan(Function<String, List<SectionCheck>> checks) {
        List<Reading> readings = sections.stream().map(this::read).toList();
        List<Reading> wellFormed = readings.stream()
                .filter(reading -> !problems.hasErrorsIn(reading.section()))
                .toList();
        wellFormed.forEach(reading -> check(reading, checks));
        if (!(sections.isEmpty() && problems.hasErrors())
                && sections.stream()
                        .noneMatch(section -> Spelling.closest(section.heading().kind(), List.of(Schema.NODE))
                                .isPresent())) {
            problems.error(1, "there is no [node] section; add one, with 'call = ' and your callsign under it");
        }
        List<Setting> settings = wellFormed.stream()
                .filter(reading -> !problems.hasErrorsIn(reading.section()))
                .flatMap(reading -> reading.settings().stream())
                .toList();
        return new Plan(settings, skipped);
    }

    private Reading read(IniSection section) {
        int number = counts.merge(section.heading().kind() + section.heading().isNamed(), 1, Integer::sum);
        List<Form> forms = new ArrayList<>();
        formOf(section).ifPresent(forms::add);
        boolean complete = !forms.isEmpty();
        if (complete && section.heading().kind().equals(Schema.PORT)) {
            Optional<Form> driver = driverOf(section);
            driver.ifPresent(forms::add);
            complete = driver.isPresent();
        }
        if (complete) {
            reader.checkKeys(section, forms);
        }
        List<Setting> settings =
                forms.stream().map(form -> reader.read(section, form, number)).toList();
        if (!settings.isEmpty()) {
            Integer first = firstLines.putIfAbsent(settings.get(0).id(), section.line());
            if (first != null) {
                problems.error(
                        section.line(),
                        section.heading() + " is also on line " + first + "; join the two"
                                + (section.heading().isNamed() ? ", or give one another name" : ""));
            }
        }
        return new Reading(section, forms, settings);
    }

    private Optional<Form> formOf(IniSection section) {
        Heading heading = section.heading();
        String kind = heading.kind();
        Optional<Form> form = schema.form(kind, heading.isNamed());
        if (form.isPresent()) {
            return ifRunning(form.get(), section, section.line());
        }
        if (schema.form(kind, !heading.isNamed()).isPresent()) {
            problems.error(
                    section.line(),
                    heading.isNamed()
                            ? "[" + kind + "] takes no name; remove '" + heading.name() + "'"
                            : "[" + kind + "] needs a name: write [" + kind + " NAME]");
        } else {
            unknown("section", kind, Schema.kindPid(kind), schema.kinds(), section, section.line());
        }
        return Optional.empty();
    }

    private Optional<Form> driverOf(IniSection section) {
        String driver = section.entry(Schema.DRIVER).map(Entry::value).orElse("");
        int line = section.lineOf(Schema.DRIVER);
        if (driver.isEmpty()) {
            section.entries().stream()
                    .filter(entry -> !entry.key().equals(Schema.DRIVER)
                            && Spelling.closest(entry.key(), List.of(Schema.DRIVER))
                                    .isPresent())
                    .findFirst()
                    .ifPresentOrElse(
                            entry -> problems.error(
                                    entry.line(), "unknown key '" + entry.key() + "'; did you mean 'driver'?"),
                            () -> problems.error(
                                    line,
                                    section.heading() + " needs 'driver = ...'; "
                                            + Spelling.choices("drivers", schema.drivers())));
            return Optional.empty();
        }
        Optional<Form> form = schema.driver(driver);
        if (form.isEmpty()) {
            unknown("driver", driver, Schema.driverPid(driver), schema.drivers(), section, line);
        }
        return form.flatMap(found -> ifRunning(found, section, line));
    }

    private Optional<Form> ifRunning(Form form, IniSection section, int line) {
        if (form.running()) {
            return Optional.of(form);
        }
        String problem = section.heading() + " needs the plugin " + form.plugin() + ", which is not running";
        if (tolerance.allows(form.pid(), false)) {
            skipped.add(new Plan.Skipped(form.pid(), section.heading()));
            problems.warning(line, problem + ", so it is skipped");
        } else {
            problems.error(line, problem + "; try plugin:start " + form.plugin());
        }
        return Optional.empty();
    }

    private void unknown(String what, String typed, String pid, List<String> known, IniSection section, int line) {
        if (tolerance.allows(pid, Spelling.closest(typed, known).isPresent())) {
            skipped.add(new Plan.Skipped(pid, section.heading()));
            problems.warning(line, "no installed plugin has the " + what + " '" + typed + "', so it is skipped");
        } else {
            problems.error(line, "unknown " + what + " '" + typed + "'; " + Spelling.advice(typed, what + "s", known));
        }
    }

    private void check(Reading reading, Function<String, List<SectionCheck>> checks) {
        IniSection section = reading.section();
        List<String> secrets = reading.forms().stream()
                .flatMap(form -> form.keys().stream())
                .filter(Key::isSecret)
                .flatMap(key -> section.entry(key.name()).stream())
                .map(Entry::value)
                .toList();
        Section view = new CheckedSection(section, sections, secrets, problems);
        for (Form form : reading.forms()) {
            for (SectionCheck check : checks.apply(form.pid())) {
                try {
                    check.check(view);
                } catch (RuntimeException | LinkageError e) {
                    // A check that reads another section trips over that section's own error.
                    if (!problems.hasErrors()) {
                        LOG.warn("The plugin {} threw while checking {}", form.plugin(), section.heading(), e);
                        view.reject(
                                "", "the plugin " + form.plugin() + " could not check " + section.heading() + ": " + e);
                    }
                }
            }
        }
    }

    private record Reading(IniSection section, List<Form> forms, List<Setting> settings) {}
}

package radio.trellis.config.internal.plan;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import radio.trellis.api.config.Sections;
import radio.trellis.config.internal.ini.Entry;
import radio.trellis.config.internal.ini.Heading;
import radio.trellis.config.internal.ini.IniSection;
import radio.trellis.config.internal.ini.Problems;
import radio.trellis.config.internal.schema.Form;
import radio.trellis.config.internal.schema.Key;
import radio.trellis.config.internal.schema.Schema;
import radio.trellis.config.internal.schema.Spelling;
import radio.trellis.config.internal.schema.Values;

/** Reads the keys of one section against the forms that apply to it. */
final class SectionReader {
    private final Schema schema;
    private final Values values;
    private final Problems problems;

    SectionReader(Schema schema, Values values, Problems problems) {
        this.schema = schema;
        this.values = values;
        this.problems = problems;
    }

    /** Reports the keys that none of the forms has, and the required ones that are missing. */
    void checkKeys(IniSection section, List<Form> forms) {
        List<Key> keys =
                forms.stream().flatMap(form -> form.typedKeys().stream()).toList();
        List<String> names = keys.stream().map(Key::name).distinct().toList();
        Set<String> meant = new HashSet<>();
        for (Entry entry : section.entries()) {
            if (!names.contains(entry.key()) && problems.isFull()) {
                problems.error(entry.line(), "unknown key '" + entry.key() + "'");
            } else if (!names.contains(entry.key())) {
                Optional<String> closest = Spelling.closest(entry.key(), names);
                closest.ifPresent(meant::add);
                String advice = closest.isPresent()
                        ? Spelling.advice(entry.key(), "keys", names)
                        : elsewhere(entry.key(), section, names);
                problems.error(entry.line(), "unknown key '" + entry.key() + "'; " + advice);
            }
        }
        for (Key key : keys) {
            if (key.required() && section.entry(key.name()).isEmpty() && !meant.contains(key.name())) {
                String help = key.description().isEmpty() ? "" : ". " + key.description();
                problems.error(section.line(), section.heading() + " needs '" + key.name() + " = ...'" + help);
            }
        }
    }

    /** The configuration for one form. {@code number} is the section's place among those of its kind. */
    Setting read(IniSection section, Form form, int number) {
        Map<String, Object> properties = new TreeMap<>();
        for (Key key : form.typedKeys()) {
            section.entry(key.name())
                    .flatMap(entry -> value(key, entry))
                    .ifPresent(value -> properties.put(key.id(), value));
        }
        String name = "";
        if (section.heading().isNamed()) {
            String typed = section.heading().name();
            Object value = form.attribute(Sections.NAME)
                    .flatMap(key ->
                            item(key, typed, section.line(), section.heading().toString()))
                    .orElse(typed.toLowerCase(Locale.ROOT));
            properties.put(Sections.NAME, value);
            name = value.toString();
        }
        // Only where it is wanted, or a new section would restart all those below it.
        form.attribute(Sections.NUMBER).ifPresent(key -> properties.put(key.id(), number));
        return new Setting(form.pid(), name, new Heading(section.heading().kind(), name).toString(), properties);
    }

    private Optional<Object> value(Key key, Entry entry) {
        if (key.isList() ? entry.items().isEmpty() : entry.value().isEmpty()) {
            return emptyValue(key, entry);
        }
        if (!key.isList()) {
            return item(key, entry.value(), entry.line(), entry.key());
        }
        if (entry.items().size() > key.maxItems()) {
            problems.error(entry.line(), entry.key() + ": give at most " + key.maxItems() + " items");
        }
        return Optional.of(entry.items().stream()
                .flatMap(item -> item(key, item, entry.line(), entry.key()).stream())
                .toList());
    }

    private Optional<Object> emptyValue(Key key, Entry entry) {
        boolean text = key.isText() && key.options().isEmpty();
        if (key.required() || !(key.isList() || text)) {
            problems.error(
                    entry.line(),
                    "'" + entry.key() + "' needs a value"
                            + (key.required() ? "" : "; remove the line for the default"));
            return Optional.empty();
        }
        if (key.isList()) {
            return Optional.of(List.of());
        }
        return key.fallback().orElse("").isEmpty() ? Optional.empty() : item(key, "", entry.line(), entry.key());
    }

    private Optional<Object> item(Key key, String text, int line, String label) {
        try {
            return Optional.of(values.read(key, text));
        } catch (IllegalArgumentException e) {
            problems.error(line, label + ": " + e.getMessage() + hint(key, text));
            return Optional.empty();
        }
    }

    private static String hint(Key key, String text) {
        if (text.contains(" #") && !key.isSecret()) {
            return " (a comment after a value starts with ';')";
        }
        if (key.isList() && text.contains(",")) {
            return " (the quotes make one item of it; leave them out)";
        }
        return key.isList() && text.contains(" ") ? " (put commas between the items)" : "";
    }

    /** A key is often in the wrong section, or belongs to another driver. */
    private String elsewhere(String key, IniSection section, List<String> names) {
        Predicate<Form> hasKey =
                form -> form.typedKeys().stream().anyMatch(other -> other.name().equals(key));
        List<String> drivers = schema.drivers().stream()
                .filter(driver -> schema.driver(driver).filter(hasKey).isPresent())
                .toList();
        if (section.heading().kind().equals(Schema.PORT) && !drivers.isEmpty()) {
            return "it is for the driver " + String.join(" or ", drivers);
        }
        List<String> kinds = schema.kinds().stream()
                .filter(kind -> !kind.equals(section.heading().kind()))
                .filter(kind -> schema.form(kind, false)
                        .or(() -> schema.form(kind, true))
                        .filter(hasKey)
                        .isPresent())
                .toList();
        return kinds.size() == 1
                ? "it belongs in [" + kinds.get(0) + "]"
                : Spelling.choices("keys of " + section.heading(), names);
    }
}

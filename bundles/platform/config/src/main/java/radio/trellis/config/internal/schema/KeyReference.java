package radio.trellis.config.internal.schema;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import radio.trellis.api.config.Format;
import radio.trellis.api.text.Table;

/** The manual of sections and keys, made from Metatype so that it cannot drift. */
public final class KeyReference {
    private KeyReference() {}

    public static Table sections(Schema schema) {
        Table table = new Table("Section", "Plugin", "Purpose");
        for (String kind : schema.kinds()) {
            schema.form(kind, false).ifPresent(form -> table.add("[" + kind + "]", form.plugin(), form.description()));
            schema.form(kind, true)
                    .ifPresent(form -> table.add("[" + kind + " NAME]", form.plugin(), form.description()));
            if (kind.equals(Schema.PORT)) {
                schema.drivers()
                        .forEach(driver -> schema.driver(driver)
                                .ifPresent(
                                        form -> table.add("  driver = " + driver, form.plugin(), form.description())));
            }
        }
        return table;
    }

    /**
     * The keys of a kind of section; or, for a driver, those of a port that uses it.
     *
     * @throws IllegalArgumentException if there is neither
     */
    public static Table keys(Schema schema, String typed) {
        String name = typed.toLowerCase(Locale.ROOT);
        List<Form> forms = Stream.concat(schema.form(name, false).stream(), schema.form(name, true).stream())
                .toList();
        if (forms.isEmpty()) {
            Form driver = schema.driver(name)
                    .orElseThrow(() -> new IllegalArgumentException("unknown section or driver '" + typed + "'; "
                            + Spelling.advice(
                                    name,
                                    "choices",
                                    Stream.concat(schema.kinds().stream(), schema.drivers().stream())
                                            .toList())));
            forms = Stream.concat(schema.form(Schema.PORT, true).stream(), Stream.of(driver))
                    .toList();
        }
        Table table = new Table("Key", "Value", "Default", "Meaning");
        Set<String> listed = new HashSet<>();
        forms.stream()
                .flatMap(form -> form.typedKeys().stream())
                .filter(key -> listed.add(key.id()))
                .forEach(key -> table.add(key.name(), value(key), fallback(key), key.description()));
        return table;
    }

    static String value(Key key) {
        String one = !key.options().isEmpty()
                ? String.join("|", key.optionNames())
                : switch (key.format()) {
                    case Format.DURATION, Format.CALLSIGN, Format.PORT, Format.ENDPOINT, Format.ADDRESS -> key.format();
                    case Format.OWN_CALLSIGN -> Format.CALLSIGN;
                    default ->
                        key.isText()
                                ? (key.isSecret() ? "secret" : "text")
                                : key.isNumber() ? "number" : key.type().equals("Boolean") ? "yes|no" : "character";
                };
        String range = Values.range(key);
        return one
                + (range.isEmpty() ? "" : " " + range + (key.isText() ? " characters" : ""))
                + (key.isList() ? ", ..." : "");
    }

    static String fallback(Key key) {
        if (key.required()) {
            return "required";
        }
        // A default beyond the bounds is a component's way to tell that the key was not given.
        return key.fallback()
                .filter(declared -> !key.isSecret()
                        && (key.isList()
                                || !key.isNumber()
                                || declared.isEmpty()
                                || Values.isWithin(key, new BigDecimal(declared))))
                .map(declared -> Values.show(key, declared))
                .orElse("");
    }
}

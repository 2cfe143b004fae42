package radio.trellis.config.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.felix.service.command.Descriptor;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.api.config.Outcome;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.Table;
import radio.trellis.config.internal.ini.Heading;
import radio.trellis.config.internal.ini.IniEditor;
import radio.trellis.config.internal.ini.IniParser;
import radio.trellis.config.internal.ini.IniSection;
import radio.trellis.config.internal.ini.Problems;
import radio.trellis.config.internal.schema.Form;
import radio.trellis.config.internal.schema.Key;
import radio.trellis.config.internal.schema.KeyReference;
import radio.trellis.config.internal.schema.ReferencePage;
import radio.trellis.config.internal.schema.Schema;

/** The sysop's commands for trellis.conf. */
public class ConfigCommands {
    private static final String MASK = "********";
    private static final String SET_USAGE = "give a section and its keys, as in: config:set port vhf txdelay=200ms";

    private final ConfigFile file;
    private final Supplier<Schema> schema;

    public ConfigCommands(ConfigFile file, Supplier<Schema> schema) {
        this.file = file;
        this.schema = schema;
    }

    /** One line for each change and each warning; or an {@code IllegalArgumentException} with the errors. */
    public static String report(Outcome outcome) {
        List<String> changes = outcome.orThrow().changes();
        return Stream.concat(
                        changes.isEmpty() ? Stream.of("nothing changed") : changes.stream(),
                        outcome.warnings().stream().map(warning -> "warning: " + warning))
                .collect(Collectors.joining("\n"));
    }

    @Descriptor("Show trellis.conf without its comments and secrets.")
    public String show(@Descriptor("only this kind of section, or this section: port vhf") String... section)
            throws IOException {
        String text = file.text();
        Optional<Heading> wanted =
                section.length == 0 ? Optional.empty() : Optional.of(Heading.of(String.join(" ", section)));
        Schema known = schema.get();
        List<String> blocks = new ArrayList<>();
        for (IniSection found : IniParser.parse(text, new Problems(""))) {
            if (wanted.map(only -> only.isNamed()
                            ? only.matches(found.heading())
                            : only.kind().equals(found.heading().kind()))
                    .orElse(true)) {
                blocks.add(masked(found, known));
            }
        }
        if (blocks.isEmpty() && wanted.isPresent()) {
            throw new IllegalArgumentException("there is no section " + wanted.get());
        }
        Outcome pending = file.preview(text);
        if (!pending.succeeded()) {
            blocks.add("; The file has errors, which node:reload lists. The node runs on what it read before.");
        } else if (!pending.changes().isEmpty()) {
            blocks.add("; Waiting for node:reload: " + String.join("; ", pending.changes()));
        }
        return String.join("\n\n", blocks);
    }

    @Descriptor("Set keys in trellis.conf and apply them: config:set port vhf txdelay=200ms")
    public String set(@Descriptor("a section, then key=value for each key") String... words) {
        List<String> typed = List.of(words);
        int firstKey =
                (int) typed.stream().takeWhile(word -> !word.contains("=")).count();
        Map<String, String> values = new LinkedHashMap<>();
        for (String word : typed.subList(firstKey, typed.size())) {
            int equals = word.indexOf('=');
            if (equals < 1) {
                throw new IllegalArgumentException(SET_USAGE + " (quote a value that has spaces)");
            }
            values.put(word.substring(0, equals), word.substring(equals + 1));
        }
        if (firstKey < 1 || firstKey > 2) {
            throw new IllegalArgumentException(SET_USAGE);
        }
        return report(file.set(String.join(" ", typed.subList(0, firstKey)), values));
    }

    @Descriptor("Remove a key from trellis.conf, so that it has its default: config:unset port vhf txdelay")
    public String unset(@Descriptor("a section, then the key") String... words) {
        if (words.length < 2) {
            throw new IllegalArgumentException("give a section and a key, as in: config:unset port vhf txdelay");
        }
        return report(file.unset(
                String.join(" ", List.of(words).subList(0, words.length - 1)), words[words.length - 1]));
    }

    @Descriptor("Remove a section from trellis.conf and stop what it ran: config:remove port vhf")
    public String remove(@Descriptor("the section") String... section) {
        return report(file.remove(String.join(" ", section)));
    }

    @Descriptor("List the sections that the installed plugins read, or the keys of one.")
    public Table keys(@Descriptor("a kind of section, or a port's driver") String... kind) {
        return kind.length == 0
                ? KeyReference.sections(schema.get())
                : KeyReference.keys(schema.get(), kind[kind.length - 1]);
    }

    /** For {@code trellis reference}. */
    public String reference() {
        return ReferencePage.of(schema.get());
    }

    /** A key that no plugin declares may be a misspelt password, or an absent plugin's, so it is masked too. */
    private static String masked(IniSection section, Schema schema) {
        Heading heading = section.heading();
        Optional<Form> driver = section.entry(Schema.DRIVER)
                .filter(entry -> heading.kind().equals(Schema.PORT))
                .flatMap(entry -> schema.driver(entry.value()));
        Set<String> open = Stream.concat(schema.form(heading.kind(), heading.isNamed()).stream(), driver.stream())
                .flatMap(form -> form.keys().stream())
                .filter(key -> !key.isSecret())
                .map(Key::name)
                .collect(Collectors.toSet());
        return Stream.concat(
                        Stream.of(heading.toString()),
                        section.entries().stream()
                                .map(entry -> open.contains(entry.key())
                                        ? IniEditor.line(entry)
                                        : entry.key() + " = " + MASK))
                .map(AirText::display)
                .collect(Collectors.joining("\n"));
    }
}

package radio.trellis.config.internal.plan;

import java.util.List;
import java.util.Optional;
import radio.trellis.api.config.Section;
import radio.trellis.config.internal.ini.Entry;
import radio.trellis.config.internal.ini.IniSection;
import radio.trellis.config.internal.ini.Problems;

/** A section as a plugin's check sees it. */
record CheckedSection(IniSection section, List<IniSection> file, List<String> secrets, Problems problems)
        implements Section {
    @Override
    public String name() {
        return section.heading().name();
    }

    @Override
    public Optional<String> value(String key) {
        return section.entry(key).map(Entry::value).filter(value -> !value.isEmpty());
    }

    @Override
    public List<String> list(String key) {
        return section.entry(key).map(Entry::items).orElse(List.of());
    }

    @Override
    public List<Section> all(String kind) {
        return file.stream()
                .filter(other -> other.heading().kind().equalsIgnoreCase(kind))
                .<Section>map(other ->
                        other.line() == section.line() ? this : new CheckedSection(other, file, secrets, problems))
                .toList();
    }

    @Override
    public void reject(String key, String problem) {
        String message = problem;
        for (String secret : secrets) {
            message = message.replace("'" + secret + "'", "the value");
        }
        problems.error(section.lineOf(key), message);
    }

    @Override
    public String toString() {
        return section.heading().toString();
    }
}

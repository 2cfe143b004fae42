package radio.trellis.testkit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;

/** Runs a {@link SectionCheck} with no configuration bundle. It reads only headings and plain {@code key = value}. */
public final class Checks {
    private Checks() {}

    /** What a check says about the last section of a text, each problem as {@code key: message}. */
    public static List<String> problems(SectionCheck check, String text) {
        List<Typed> file = new ArrayList<>();
        List<String> problems = new ArrayList<>();
        for (String line :
                text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList()) {
            if (line.startsWith("[")) {
                String[] heading = line.substring(1, line.length() - 1).split(" ", 2);
                file.add(new Typed(heading[0], heading.length > 1 ? heading[1] : "", new HashMap<>(), file, problems));
            } else {
                String[] entry = line.split("=", 2);
                file.get(file.size() - 1).values().put(entry[0].strip(), entry[1].strip());
            }
        }
        check.check(file.get(file.size() - 1));
        return problems;
    }

    private record Typed(String kind, String name, Map<String, String> values, List<Typed> file, List<String> problems)
            implements Section {
        @Override
        public Optional<String> value(String key) {
            return Optional.ofNullable(values.get(key));
        }

        @Override
        public List<String> list(String key) {
            return value(key).map(items -> List.of(items.split("\\s*,\\s*"))).orElse(List.of());
        }

        @Override
        public List<Section> all(String wanted) {
            return file.stream()
                    .filter(other -> other.kind.equals(wanted))
                    .map(Section.class::cast)
                    .toList();
        }

        @Override
        public void reject(String key, String problem) {
            problems.add(key + ": " + problem);
        }
    }
}

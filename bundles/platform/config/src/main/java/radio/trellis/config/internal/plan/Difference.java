package radio.trellis.config.internal.plan;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.config.Sections;
import radio.trellis.config.internal.schema.Key;
import radio.trellis.config.internal.schema.Schema;

/**
 * The steps from the configurations in place to those of a plan.
 *
 * @param removed in the order in which to remove them
 * @param updated in the order in which to add or change them
 * @param summary one line for each section; it names keys, never values
 */
public record Difference(List<Setting> removed, List<Setting> updated, List<String> summary) {
    /** The node and its ports come first. Drivers come last, so that no frame arrives before its protocol is up. */
    private static final Comparator<Setting> START_ORDER = Comparator.comparingInt(setting -> {
        if (setting.pid().equals(Schema.kindPid(Schema.NODE))) {
            return 0;
        }
        return setting.pid().equals(Schema.kindPid(Schema.PORT)) ? 1 : Schema.isDriver(setting.pid()) ? 3 : 2;
    });

    public static Difference between(List<Setting> current, Plan plan) {
        Map<String, Setting> before = current.stream().collect(Collectors.toMap(Setting::id, setting -> setting));
        Set<String> wanted = plan.settings().stream().map(Setting::id).collect(Collectors.toSet());
        List<Setting> removed = current.stream()
                .filter(setting -> !wanted.contains(setting.id()) && !plan.spares(setting))
                .sorted(START_ORDER.reversed().thenComparing(Setting::id))
                .toList();
        List<Setting> updated = plan.settings().stream()
                .filter(setting -> !setting.equals(before.get(setting.id())))
                .toList();
        return new Difference(
                removed,
                updated.stream().sorted(START_ORDER).toList(),
                summarise(current, plan.settings(), removed, updated));
    }

    private static List<String> summarise(
            List<Setting> before, List<Setting> after, List<Setting> removed, List<Setting> updated) {
        Map<String, Map<String, Object>> was = bySection(before);
        Map<String, Map<String, Object>> is = bySection(after);
        return Stream.concat(removed.stream(), updated.stream())
                .map(Setting::heading)
                .distinct()
                .map(heading -> describe(heading, was.get(heading), is.get(heading)))
                .toList();
    }

    private static String describe(
            String heading, @Nullable Map<String, Object> was, @Nullable Map<String, Object> is) {
        if (was == null || is == null) {
            return (was == null ? "added " : "removed ") + heading;
        }
        String keys = Stream.concat(was.keySet().stream(), is.keySet().stream())
                .filter(id -> !Objects.equals(was.get(id), is.get(id)))
                .map(id -> id.equals(Sections.NUMBER) ? "its place in the file" : Key.nameOf(id))
                .distinct()
                .sorted()
                .collect(Collectors.joining(", "));
        return "changed " + heading + (keys.isEmpty() ? "" : ": " + keys);
    }

    private static Map<String, Map<String, Object>> bySection(List<Setting> settings) {
        Map<String, Map<String, Object>> sections = new HashMap<>();
        settings.forEach(setting -> sections.computeIfAbsent(setting.heading(), heading -> new HashMap<>())
                .putAll(setting.properties()));
        return sections;
    }
}

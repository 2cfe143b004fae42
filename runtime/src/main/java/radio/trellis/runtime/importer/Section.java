package radio.trellis.runtime.importer;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A section of the new file. Each value remembers where it came from, so that a refusal is reported there. */
final class Section {
    private static final Set<String> SECRET = Set.of("password", "sysop-password", "cms-password");
    private static final Set<String> FILLED_IN = Set.of(
            "node call", "port device", "port address", "port channel", "igate passcode", "mail call", "b2f call");

    /** Without one of these, the rest of its section would do something that the old file did not. */
    private static final Set<String> VITAL =
            Set.of("ports", "latitude", "longitude", "object", "igate", "radio", "role");

    private static final Pattern QUOTED = Pattern.compile("'([^']+)'");

    private record Item(String text, List<Statement> origins) {}

    private final String heading;
    private final Map<String, List<Item>> values = new LinkedHashMap<>();
    private final Set<String> lists = new HashSet<>();
    private final Set<String> comments = new LinkedHashSet<>();
    private final Set<Statement> origins = new LinkedHashSet<>();

    Section(String heading) {
        this.heading = heading;
    }

    String heading() {
        return heading;
    }

    String kind() {
        return Words.at(Words.split(heading), 0);
    }

    Set<String> keys() {
        return values.keySet();
    }

    Section because(Statement... from) {
        Stream.of(from).map(Statement::carry).forEach(origins::add);
        return this;
    }

    /** Carries over settings that need no key here, as a comment that says why. */
    Section explain(String reason, List<Statement> from) {
        if (!from.isEmpty()) {
            comments.add(
                    from.stream().map(Statement::key).distinct().collect(Collectors.joining(", ")) + ": " + reason);
        }
        return because(from.toArray(Statement[]::new));
    }

    Set<String> comments() {
        return comments;
    }

    Section set(String key, String value, Statement... from) {
        List<Item> earlier = values.put(key, List.of(new Item(value, List.of(from))));
        if (earlier != null && from.length > 0 && !earlier.get(0).text().equals(value)) {
            earlier.get(0).origins().forEach(origin -> origin.skip("replaced by " + from[0].place()));
        }
        return because(from);
    }

    /** Adds to a list. With no items, it makes an empty one. */
    Section add(String key, List<String> items, Statement... from) {
        lists.add(key);
        List<Item> list = values.computeIfAbsent(key, unused -> new ArrayList<>());
        items.forEach(item -> list.add(new Item(item, List.of(from))));
        return because(from);
    }

    Section add(String key, String item, Statement... from) {
        return add(key, List.of(item), from);
    }

    Section copy(String key, Block block, String oldKey) {
        return convert(key, block, oldKey, value -> value);
    }

    /** Copies a time, which the old file gives with no unit. */
    Section copy(String key, Block block, String oldKey, String unit) {
        return convert(key, block, oldKey, value -> Words.duration(value + unit));
    }

    Section convert(String key, Block block, String oldKey, UnaryOperator<String> conversion) {
        block.find(oldKey).ifPresent(found -> set(key, conversion.apply(found.value()), found));
        return this;
    }

    String line(String key) {
        return (key + " = "
                        + items(key).stream()
                                .map(item -> quote(item.text(), lists.contains(key)))
                                .distinct()
                                .collect(Collectors.joining(", ")))
                .strip();
    }

    /** Whether only the sysop can put this right. The empty key stands for the heading. */
    boolean needsSysop(String key) {
        return FILLED_IN.contains(kind() + " " + key)
                || (key.isEmpty() && (kind().equals("node") || kind().equals("port")));
    }

    /** The check's message, unless it might show a secret. */
    static String withoutSecret(String key, String error) {
        if (key.equals("passcode")) {
            return "passcode: give the APRS-IS passcode, or delete the line to have it worked out";
        }
        return SECRET.contains(key) ? key + ": this value cannot be used" : error;
    }

    /** Takes out what the check refused, and reports it. False if the whole section has to go. */
    boolean refuse(String key, String error) {
        if (key.isEmpty() || VITAL.contains(key)) {
            origins.forEach(origin -> origin.skip("[" + heading + "] was left out: " + error));
            return false;
        }
        List<Item> all = items(key);
        Matcher quoted = QUOTED.matcher(error);
        String culprit = quoted.find() ? Words.upper(quoted.group(1)) : "";
        List<Item> named = all.stream()
                .filter(item -> Words.upper(item.text()).equals(culprit)
                        || List.of(Words.upper(item.text()).split("[ :@=>]", -1))
                                .contains(culprit))
                .toList();
        List<Item> refused = named.isEmpty() ? all : named;
        refused.forEach(item -> item.origins().forEach(origin -> origin.skip(withoutSecret(key, error))));
        if (refused.size() == all.size()) {
            values.remove(key);
        } else {
            all.removeAll(refused);
        }
        return true;
    }

    private List<Item> items(String key) {
        return values.getOrDefault(key, List.of());
    }

    private static String quote(String text, boolean inList) {
        String line = text.replaceAll("\\R", " ");
        boolean plain = line.equals(line.strip())
                && line.chars().noneMatch(each -> ";\"“„”".indexOf(each) >= 0 || (inList && each == ','));
        return plain ? line : '"' + line.replace("\"", "\"\"") + '"';
    }
}

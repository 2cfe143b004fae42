package radio.trellis.plugins.internal.store;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.osgi.framework.Version;

/**
 * The record of every change that the sysop has made.
 *
 * @param plugins by name
 * @param drops the files of {@code plugins/} that have been dealt with, by file name
 */
public record Choices(Map<String, Choice> plugins, Map<String, Drop> drops) {
    public static final Choices EMPTY = new Choices(Map.of(), Map.of());

    private static final String FORMAT = "1";
    private static final String CURRENT = "current.";
    private static final String PREVIOUS = "previous.";
    private static final String STOPPED = "stopped.";
    private static final String SHIPPED_THEN = "shipped-then.";
    private static final String DROPPED = "dropped.";
    private static final String REFUSED = "refused.";

    /** What a dropped file held, and why it was refused if it was. */
    public record Drop(String digest, Optional<String> refusal) {}

    public Choices {
        plugins = Collections.unmodifiableMap(new TreeMap<>(plugins));
        drops = Collections.unmodifiableMap(new TreeMap<>(drops));
    }

    public Choices with(String name, Choice choice) {
        Map<String, Choice> changed = new HashMap<>(plugins);
        changed.put(name, choice);
        return new Choices(changed, drops);
    }

    public Choices withDrop(String file, Drop drop) {
        Map<String, Drop> changed = new HashMap<>(drops);
        changed.put(file, drop);
        return new Choices(plugins, changed);
    }

    public Choices withoutDrop(String file) {
        Map<String, Drop> changed = new HashMap<>(drops);
        changed.remove(file);
        return new Choices(plugins, changed);
    }

    /** Throws an {@link IllegalArgumentException} for a record that is damaged or of a later format. */
    static Choices parse(String text) throws IOException {
        Properties values = new Properties();
        values.load(new StringReader(text));
        String format = required(values, "format");
        if (!format.equals(FORMAT)) {
            throw new IllegalArgumentException("it has format " + format + ", and this Trellis reads only " + FORMAT);
        }
        Map<String, Choice> plugins = new HashMap<>();
        Map<String, Drop> drops = new HashMap<>();
        for (String key : values.stringPropertyNames()) {
            String name = key.substring(key.indexOf('.') + 1);
            if (key.startsWith(CURRENT)) {
                plugins.put(
                        name,
                        new Choice(
                                new Source(required(values, key)),
                                new Source(required(values, PREVIOUS + name)),
                                Boolean.parseBoolean(required(values, STOPPED + name)),
                                Version.parseVersion(required(values, SHIPPED_THEN + name))));
            } else if (key.startsWith(DROPPED)) {
                drops.put(
                        name, new Drop(required(values, key), Optional.ofNullable(values.getProperty(REFUSED + name))));
            }
        }
        return new Choices(plugins, drops);
    }

    String format() throws IOException {
        Properties values = new Properties();
        plugins.forEach((name, choice) -> {
            values.setProperty(CURRENT + name, choice.current().id());
            values.setProperty(PREVIOUS + name, choice.previous().id());
            values.setProperty(STOPPED + name, String.valueOf(choice.stopped()));
            values.setProperty(SHIPPED_THEN + name, choice.shippedThen().toString());
        });
        drops.forEach((file, drop) -> {
            values.setProperty(DROPPED + file, drop.digest());
            drop.refusal().ifPresent(reason -> values.setProperty(REFUSED + file, reason));
        });
        StringWriter escaped = new StringWriter();
        values.store(escaped, null);
        return escaped.toString()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .sorted()
                .collect(Collectors.joining(
                        "\n",
                        "# Written by the node. Change it with the plugin: commands.\nformat=" + FORMAT + "\n",
                        "\n"));
    }

    private static String required(Properties values, String key) {
        String value = values.getProperty(key);
        if (value == null) {
            throw new IllegalArgumentException("it has no " + key);
        }
        return value.strip();
    }
}

package radio.trellis.config.internal.plan;

import java.util.Map;

/**
 * One Configuration Admin configuration.
 *
 * @param name empty text unless the PID is a factory's
 * @param heading the section that it comes from, with its brackets
 * @param properties by attribute; a list is a {@code List}
 */
public record Setting(String pid, String name, String heading, Map<String, Object> properties) {
    public String id() {
        return name.isEmpty() ? pid : pid + "~" + name;
    }

    /** The properties may hold passwords. */
    @Override
    public String toString() {
        return id();
    }
}

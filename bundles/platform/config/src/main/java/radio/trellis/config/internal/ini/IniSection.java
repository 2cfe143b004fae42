package radio.trellis.config.internal.ini;

import java.util.List;
import java.util.Optional;

/**
 * A heading and the keys under it.
 *
 * @param lastLine the last line in it that is neither blank nor a comment
 */
public record IniSection(Heading heading, int line, int lastLine, List<Entry> entries) {
    public Optional<Entry> entry(String key) {
        return entries.stream()
                .filter(entry -> entry.key().equalsIgnoreCase(key))
                .findFirst();
    }

    /** The key's line, or the heading's if it was not given. */
    public int lineOf(String key) {
        return entry(key).map(Entry::line).orElse(line);
    }
}

package radio.trellis.config.internal.ini;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Changes a file's text and leaves every other line, and every comment, as it was. */
public final class IniEditor {
    private IniEditor() {}

    /**
     * Sets a key, adding it at the end of its section, and the section at the end of the file, where need be.
     *
     * @throws IllegalArgumentException if the key or the value cannot stand on a line
     */
    public static String set(String text, Heading heading, String key, String value) {
        if (!IniParser.isKey(key)) {
            throw new IllegalArgumentException("a key is one word of letters, digits and hyphens");
        }
        if (value.chars()
                .anyMatch(character ->
                        character != '\t' && (Character.isISOControl(character) || character == '\uFEFF'))) {
            throw new IllegalArgumentException(
                    "the value of '" + key + "' must be one line with no control characters");
        }
        String whole = add(text, heading);
        IniSection section = section(whole, heading);
        List<String> lines = lines(whole);
        String written = ValueSyntax.write(value);
        section.entry(key)
                .ifPresentOrElse(
                        entry -> lines.set(entry.line() - 1, withValue(lines.get(entry.line() - 1), entry, written)),
                        () -> lines.add(section.lastLine(), (key.toLowerCase(Locale.ROOT) + " = " + written).strip()));
        return String.join("\n", lines);
    }

    /** Adds an empty section unless it is there. */
    public static String add(String text, Heading heading) {
        if (find(text, heading).isPresent()) {
            return text;
        }
        String gap = text.isEmpty() || text.endsWith("\n\n") ? "" : text.endsWith("\n") ? "\n" : "\n\n";
        return text + gap + heading + "\n";
    }

    /**
     * Removes a key's line.
     *
     * @throws IllegalArgumentException if it is not there
     */
    public static String unset(String text, Heading heading, String key) {
        Entry entry = section(text, heading)
                .entry(key)
                .orElseThrow(() -> new IllegalArgumentException("'" + key + "' is not set in " + heading));
        List<String> lines = lines(text);
        lines.remove(entry.line() - 1);
        return String.join("\n", lines);
    }

    /**
     * Removes the lines from a heading to its last key.
     *
     * @throws IllegalArgumentException if it is not there
     */
    public static String remove(String text, Heading heading) {
        IniSection section = section(text, heading);
        List<String> lines = lines(text);
        int first = section.line() - 1;
        lines.subList(first, section.lastLine()).clear();
        if (first > 0
                && first < lines.size()
                && lines.get(first - 1).isBlank()
                && lines.get(first).isBlank()) {
            lines.remove(first - 1);
        }
        return String.join("\n", lines);
    }

    /** A key's line as it would be written. */
    public static String line(Entry entry) {
        return (entry.key() + " = " + ValueSyntax.write(entry.value())).strip();
    }

    private static String withValue(String line, Entry entry, String written) {
        String before = line.substring(0, entry.start());
        String comment = line.substring(entry.end()).strip();
        if (entry.start() == entry.end()) {
            before = before.stripTrailing() + " ";
        }
        if (comment.isEmpty()) {
            return before + written;
        }
        int column = line.indexOf(';', entry.end());
        return before + written + " ".repeat(Math.max(1, column - before.length() - written.length())) + comment;
    }

    private static IniSection section(String text, Heading heading) {
        return find(text, heading).orElseThrow(() -> new IllegalArgumentException("there is no section " + heading));
    }

    private static Optional<IniSection> find(String text, Heading heading) {
        return IniParser.parse(text, new Problems("")).stream()
                .filter(section -> section.heading().matches(heading))
                .findFirst();
    }

    private static List<String> lines(String text) {
        return new ArrayList<>(List.of(text.split("\n", -1)));
    }
}

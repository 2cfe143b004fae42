package radio.trellis.config.internal.ini;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What stands between a section's brackets.
 *
 * @param kind in lower case
 * @param name as typed; empty text if there is none
 */
public record Heading(String kind, String name) {
    private static final Pattern TYPED =
            Pattern.compile("\\h*+([A-Za-z0-9][\\w-]{0,63})(?:\\h++([\\p{L}\\p{N}#][\\p{L}\\p{N}_.#@+-]{0,63}))?\\h*+");

    /** Reads {@code kind} or {@code kind name}. */
    public static Optional<Heading> parse(String text) {
        Matcher typed = TYPED.matcher(text);
        if (!typed.matches()) {
            return Optional.empty();
        }
        return Optional.of(
                new Heading(typed.group(1).toLowerCase(Locale.ROOT), Objects.requireNonNullElse(typed.group(2), "")));
    }

    /**
     * Reads the section that a command names.
     *
     * @throws IllegalArgumentException saying what a section looks like
     */
    public static Heading of(String text) {
        return parse(text)
                .orElseThrow(() ->
                        new IllegalArgumentException("name a section by its heading, such as 'node' or 'port vhf'"));
    }

    public boolean isNamed() {
        return !name.isEmpty();
    }

    public boolean matches(Heading other) {
        return kind.equals(other.kind) && name.equalsIgnoreCase(other.name);
    }

    @Override
    public String toString() {
        return "[" + kind + (isNamed() ? " " + name : "") + "]";
    }
}

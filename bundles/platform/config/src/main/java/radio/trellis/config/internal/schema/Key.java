package radio.trellis.config.internal.schema;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import radio.trellis.api.config.Format;
import radio.trellis.api.config.Sections;

/**
 * A Metatype attribute.
 *
 * @param format the attribute's name, which may be one of {@code Format}
 * @param type Metatype's word for it, such as {@code Long}
 * @param maxItems 0 unless it is a list
 * @param fallback its default, as Metatype writes it
 */
public record Key(
        String id,
        String format,
        String type,
        int maxItems,
        boolean required,
        Optional<String> fallback,
        Optional<String> min,
        Optional<String> max,
        List<String> options,
        String description) {
    private static final Pattern WORD_START = Pattern.compile("(?<=[a-z0-9])(?=[A-Z])");

    /** As the sysop types it: {@code max-transmit}. */
    public String name() {
        return nameOf(id);
    }

    public static String nameOf(String id) {
        return spelling(WORD_START.matcher(id).replaceAll("-"));
    }

    public boolean isList() {
        return maxItems > 0;
    }

    public boolean isSecret() {
        return type.equals("Password");
    }

    public boolean isText() {
        return type.equals("String") || isSecret();
    }

    public boolean isNumber() {
        return !isText() && !type.equals("Boolean") && !type.startsWith("Char");
    }

    public boolean isDuration() {
        return format.equals(Format.DURATION);
    }

    /** False for the attributes that the node fills in. */
    public boolean isTyped() {
        return !id.equals(Sections.NAME) && !id.equals(Sections.NUMBER);
    }

    public List<String> optionNames() {
        return options.stream().map(Key::spelling).toList();
    }

    /** How a Java name such as {@code FILL_IN} is typed. */
    static String spelling(String name) {
        return name.toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

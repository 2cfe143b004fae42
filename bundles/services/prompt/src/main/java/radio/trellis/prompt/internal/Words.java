package radio.trellis.prompt.internal;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** A typed line as its first word, in capitals, and the rest as it was typed. */
public record Words(String first, String rest) {
    private static final Pattern SPACE = Pattern.compile("\\s+");

    public static Words of(String line) {
        String[] parts = SPACE.split(line.strip(), 2);
        return new Words(upper(parts[0]), parts.length > 1 ? parts[1] : "");
    }

    /** Every word in capitals. Commas separate words too. */
    static List<String> all(String line) {
        return SPACE.splitAsStream(upper(line).replace(',', ' '))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    static String upper(String text) {
        return text.toUpperCase(Locale.ROOT);
    }
}

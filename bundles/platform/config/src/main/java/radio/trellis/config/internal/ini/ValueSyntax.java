package radio.trellis.config.internal.ini;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What follows the equals sign. A semicolon after white space starts a comment. The value, or an item of a list, may
 * stand in double quotes, inside which a quote is written twice. A quote elsewhere is an ordinary character, and so is
 * a backslash.
 */
final class ValueSyntax {
    private static final char QUOTE = '"';

    private final String line;
    private final List<String> items = new ArrayList<>();
    private int at;
    private int end;
    private int parts;
    private boolean quoted;

    private ValueSyntax(String line, int start) {
        this.line = line;
        this.at = start;
        this.end = start;
    }

    /** Reads the value that starts at or after a column. Empty if a quote is left open. */
    static Optional<Entry> read(String key, String line, int number, int from) {
        int start = skipBlanks(line, from);
        ValueSyntax value = new ValueSyntax(line, start);
        if (!value.readItems()) {
            return Optional.empty();
        }
        String text =
                value.parts == 1 && value.quoted ? String.join("", value.items) : line.substring(start, value.end);
        return Optional.of(new Entry(key, text, List.copyOf(value.items), number, start, value.end));
    }

    /** The text that reads back as this value. */
    static String write(String value) {
        boolean plain = read("", " " + value, 0, 0)
                .filter(entry -> entry.value().equals(value))
                .isPresent();
        return plain && !startsWithCurlyQuote(value) ? value : QUOTE + value.replace("\"", "\"\"") + QUOTE;
    }

    /** A word processor's quotes would otherwise become part of a password unnoticed. */
    static boolean startsWithCurlyQuote(String text) {
        return text.startsWith("“") || text.startsWith("„") || text.startsWith("”");
    }

    static int skipBlanks(String line, int from) {
        int at = from;
        while (at < line.length() && isBlank(line.charAt(at))) {
            at++;
        }
        return at;
    }

    /** Text pasted from a web page brings no-break spaces with it. */
    private static boolean isBlank(char character) {
        return Character.isWhitespace(character) || Character.isSpaceChar(character);
    }

    private boolean readItems() {
        while (true) {
            at = skipBlanks(line, at);
            if (!readItem()) {
                return false;
            }
            parts++;
            if (atEnd()) {
                return true;
            }
            end = ++at;
        }
    }

    private boolean readItem() {
        int start = at;
        quoted = at < line.length() && line.charAt(at) == QUOTE;
        if (quoted && !skipQuoted()) {
            return false;
        }
        for (; !atEnd() && line.charAt(at) != ','; at++) {
            if (!isBlank(line.charAt(at))) {
                quoted = false;
                end = at + 1;
            }
        }
        String item = quoted
                ? line.substring(start + 1, end - 1).replace("\"\"", "\"")
                : line.substring(start, Math.max(start, end));
        if (!item.isEmpty()) {
            items.add(item);
        }
        return true;
    }

    private boolean skipQuoted() {
        do {
            at = line.indexOf(QUOTE, at + 1) + 1;
        } while (at > 0 && at < line.length() && line.charAt(at) == QUOTE);
        end = at;
        return at > 0;
    }

    private boolean atEnd() {
        return at == line.length()
                || (line.charAt(at) == ';' && (isBlank(line.charAt(at - 1)) || (quoted && at == end)));
    }
}

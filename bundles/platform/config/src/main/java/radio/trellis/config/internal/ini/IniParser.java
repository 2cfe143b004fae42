package radio.trellis.config.internal.ini;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the syntax of trellis.conf. A line that it cannot read is never quoted back: it may hold a password. */
public final class IniParser {
    private static final Pattern HEADING = Pattern.compile("\\[([^\\[\\]]*+)]\\h*+(?:[;#].*)?", Pattern.DOTALL);
    private static final Pattern KEY = Pattern.compile("([A-Za-z0-9][\\w.-]{0,63})\\h*+=");

    // Far above any real node, and low enough that no file of 1 MiB can fill the heap of one that is running.
    private static final int MAX_LINES = 20_000;
    private static final int MAX_LINE_LENGTH = 8192;
    private static final int MAX_ITEMS = 50_000;

    private final Problems problems;
    private final List<IniSection> sections = new ArrayList<>();
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private @Nullable Heading heading;
    private int headingLine;
    private int lastLine;
    private int items;

    private IniParser(Problems problems) {
        this.problems = problems;
    }

    /** The sections that could be read, from text whose lines end in {@code \n}. */
    public static List<IniSection> parse(String text, Problems problems) {
        IniParser parser = new IniParser(problems);
        Iterator<String> lines = text.lines().iterator();
        for (int number = 1; lines.hasNext(); number++) {
            parser.readLine(lines.next(), number);
            if (number > MAX_LINES || parser.items > MAX_ITEMS) {
                problems.error(
                        number,
                        number > MAX_LINES
                                ? "there are more lines than the limit of " + MAX_LINES
                                : "there are more values and items of lists than the limit of " + MAX_ITEMS);
                return List.of();
            }
        }
        parser.endSection();
        return List.copyOf(parser.sections);
    }

    static boolean isKey(String text) {
        return KEY.matcher(text + "=").matches();
    }

    private void readLine(String line, int number) {
        int start = ValueSyntax.skipBlanks(line, 0);
        if (start == line.length() || line.charAt(start) == ';' || line.charAt(start) == '#') {
            return;
        }
        if (line.length() > MAX_LINE_LENGTH) {
            problems.error(number, "the line is longer than the limit of " + MAX_LINE_LENGTH + " characters");
        } else if (line.charAt(start) == '[') {
            readHeading(line.substring(start).strip(), number);
        } else {
            readEntry(line, start, number);
        }
        lastLine = number;
    }

    private void readHeading(String line, int number) {
        endSection();
        Matcher brackets = HEADING.matcher(line);
        headingLine = number;
        heading = brackets.matches() ? Heading.parse(brackets.group(1)).orElse(null) : null;
        if (!line.contains("]")) {
            problems.error(number, "the heading has no closing ']'");
        } else if (heading == null) {
            problems.error(
                    number,
                    "a heading is [kind] or [kind name] on a line of its own; a name is one word of letters, digits and - _ .");
        }
    }

    private void readEntry(String line, int start, int number) {
        Matcher typed = KEY.matcher(line).region(start, line.length());
        if (!typed.lookingAt()) {
            problems.error(number, "expected 'key = value', a [heading], or a comment that starts with ';'");
            return;
        }
        String key = typed.group(1).toLowerCase(Locale.ROOT);
        Optional<Entry> entry = ValueSyntax.read(key, line, number, typed.end());
        Entry earlier = entries.get(key);
        if (headingLine == 0) {
            problems.error(number, "'" + key + "' is in no section; put a heading such as [node] above it");
        } else if (entry.isEmpty()) {
            problems.error(number, "the value of '" + key + "' has no closing quote");
        } else if (ValueSyntax.startsWithCurlyQuote(line.substring(entry.get().start()))) {
            problems.error(number, "the value of '" + key + "' starts with a curly quote; use straight ones (\")");
        } else if (earlier != null) {
            problems.error(number, "'" + key + "' is also set on line " + earlier.line() + "; keep one of them");
        } else {
            entries.put(key, entry.get());
            items += entry.get().items().size();
        }
    }

    private void endSection() {
        if (heading != null) {
            sections.add(new IniSection(heading, headingLine, lastLine, List.copyOf(entries.values())));
        }
        entries.clear();
    }
}

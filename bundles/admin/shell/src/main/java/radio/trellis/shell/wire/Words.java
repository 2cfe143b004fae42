package radio.trellis.shell.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Splits a command line. Gogo's own rules would read {@code &} in an address as "run in the background", {@code ?} as a
 * file pattern and {@code 007} as 7, so here a character is special only where somebody would mean it to be.
 */
public final class Words {
    private static final Set<String> OPERATORS = Set.of("|", ";", "&&", "(", ")", "{", "}", "[", "]", ">", ">>", "<");
    private static final Pattern VARIABLE = Pattern.compile("\\$([A-Za-z_]\\w*|\\d|\\{\\w+})");
    private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\p{N}_:/.,@?=+*-]+");

    /** What a word is to the shell. */
    public enum Kind {
        BARE,
        QUOTED,
        /** A quoted word that the line ends in the middle of. */
        UNCLOSED,
        VARIABLE,
        OPERATOR
    }

    /** A word without its quotes, and where in the line it starts and ends. */
    public record Word(Kind kind, String text, int start, int end) {
        public boolean isOperator(String... any) {
            return kind == Kind.OPERATOR && List.of(any).contains(text);
        }

        /** Whether the word after this one names a command. */
        public boolean precedesCommand() {
            return isOperator("|", ";", "&&", "(", "{");
        }
    }

    private final String line;
    private int at;
    private int depth;

    private Words(String line) {
        this.line = line;
    }

    public static List<Word> split(String line) {
        return line.strip().startsWith("#") ? List.of() : new Words(line).all();
    }

    /** Text that {@link #split} reads back as this one word. */
    public static String quote(String word) {
        return PLAIN.matcher(word).matches()
                ? word
                : '"' + word.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    private List<Word> all() {
        List<Word> words = new ArrayList<>();
        while (at < line.length()) {
            char first = line.charAt(at);
            if (first == '\n') {
                words.add(new Word(Kind.OPERATOR, ";", at, at + 1));
                at++;
            } else if (isSpace(first)) {
                at++;
            } else {
                words.add(first == '"' || first == '\'' ? quoted(first) : bare(first));
            }
        }
        return words;
    }

    private Word quoted(char quote) {
        int start = at++;
        StringBuilder text = new StringBuilder();
        while (at < line.length()) {
            if (line.charAt(at) == quote) {
                at++;
                return new Word(Kind.QUOTED, text.toString(), start, at);
            }
            if (quote == '"' && (line.startsWith("\\\"", at) || line.startsWith("\\\\", at))) {
                at++;
            }
            text.append(line.charAt(at++));
        }
        return new Word(Kind.UNCLOSED, text.toString(), start, at);
    }

    private Word bare(char first) {
        int start = at++;
        if (first == '(') {
            depth++;
        } else if (first == ')' && depth > 0) {
            depth--;
        } else if (!endsWord(first)) {
            while (at < line.length() && !endsWord(line.charAt(at))) {
                at++;
            }
        }
        String text = line.substring(start, at);
        Kind kind = OPERATORS.contains(text)
                ? Kind.OPERATOR
                : VARIABLE.matcher(text).matches() ? Kind.VARIABLE : Kind.BARE;
        return new Word(kind, text, start, at);
    }

    /** A command pasted from a web page may have no-break spaces. */
    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }

    private boolean endsWord(char c) {
        return isSpace(c) || c == '|' || c == ';' || (c == ')' && depth > 0);
    }
}

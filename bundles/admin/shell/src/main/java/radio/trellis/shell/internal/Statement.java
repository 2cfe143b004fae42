package radio.trellis.shell.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import radio.trellis.shell.wire.Words;
import radio.trellis.shell.wire.Words.Kind;
import radio.trellis.shell.wire.Words.Word;

/**
 * One pipeline of a command line, in Gogo's syntax and with every argument guarded against it.
 *
 * @param commands the commands in it, with their scopes
 */
record Statement(String source, List<String> commands) {
    /** What Gogo passes on unchanged. It would make numbers of NaN and 1e3, and nothing of null. */
    private static final Pattern HARMLESS =
            Pattern.compile("(?!null$|NaN$|Infinity$)[A-Za-z_][\\w:.-]*|0|[1-9]\\d{0,17}|[=.]");

    /** Splits a line at each {@code ;} and {@code &&} that is not inside brackets. */
    static List<List<Word>> split(String line) {
        List<List<Word>> statements = new ArrayList<>();
        List<Word> current = new ArrayList<>();
        int depth = 0;
        for (Word word : Words.split(line)) {
            if (word.kind() == Kind.UNCLOSED) {
                throw new IllegalArgumentException("a quotation mark is not closed");
            }
            depth += word.isOperator("(", "{") ? 1 : word.isOperator(")", "}") ? -1 : 0;
            if (depth == 0 && word.isOperator(";", "&&")) {
                statements.add(current);
                current = new ArrayList<>();
            } else {
                current.add(word);
            }
        }
        statements.add(current);
        return statements.stream().filter(words -> !words.isEmpty()).toList();
    }

    /**
     * @param withScope gives a command's full name from what was typed
     * @param variables those that are set; any other word with a dollar sign is text, except inside a closure
     */
    static Statement of(List<Word> words, UnaryOperator<String> withScope, Set<String> variables) {
        if (words.size() == 2
                && words.get(1).kind() == Kind.BARE
                && words.get(1).text().equals("--help")) {
            return new Statement("shell:help " + guard(words.get(0).text()), List.of("shell:help"));
        }
        StringJoiner source = new StringJoiner(" ");
        List<String> commands = new ArrayList<>();
        int closures = 0;
        for (int i = 0; i < words.size(); i++) {
            Word word = words.get(i);
            boolean leads = i == 0 || words.get(i - 1).precedesCommand();
            boolean assigned = i + 1 < words.size() && words.get(i + 1).text().equals("=");
            closures += word.isOperator("{") ? 1 : word.isOperator("}") ? -1 : 0;
            boolean variable = word.kind() == Kind.VARIABLE
                    && (closures > 0 || variables.contains(word.text().replaceAll("[${}]", "")));
            if (word.isOperator(">", ">>")) {
                // Gogo redirects what a command prints but not what it returns, unless that has gone through a pipe.
                source.add("| shell:cat").add(word.text());
            } else if (word.kind() == Kind.OPERATOR || variable) {
                source.add(word.text());
            } else if (leads && !assigned) {
                String command = variables.contains(word.text()) ? word.text() : withScope.apply(word.text());
                commands.add(command);
                source.add(command);
            } else {
                boolean harmless = word.kind() == Kind.BARE
                        && HARMLESS.matcher(word.text()).matches();
                source.add(harmless ? word.text() : guard(word.text()));
            }
        }
        return new Statement(source.toString(), commands);
    }

    private static String guard(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }
}

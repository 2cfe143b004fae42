package radio.trellis.runtime.importer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The syntax of bpq32.cfg. */
final class BpqFile {
    private static final Set<String> TEXTS = Set.of("IDMSG", "BTEXT", "CTEXT", "INFOMSG");
    private static final Set<String> WITH_SPACES =
            Set.of("ID", "PASSWORD", "APPLICATION", "APPLICATIONS", "LOCATOR", "RADIO");
    private static final String SEPARATOR = "\\s*[=:]\\s*|\\s+";

    private static final Pattern SETTING = Pattern.compile(
            "(?i)\\s*(ENDPORT\\b|(IDMSG|BTEXT|CTEXT|INFOMSG|ROUTES):|(USER|\\w*PASS\\w*|NODECALL)\\s*=).*");

    /** A PORT block. The lines after CONFIG are the driver's, and some keywords mean other things there. */
    record Port(Statement start, Block keys, Block driver) {}

    final Block main = new Block();
    final Block routes = new Block();
    final Block aprs = new Block();
    final List<Port> ports = new ArrayList<>();

    private final Sources sources;
    private Block current = main;
    private @Nullable Port port;

    BpqFile(Sources sources, Path file) throws IOException {
        this.sources = sources;
        read(file);
    }

    private void read(Path file) throws IOException {
        List<String> lines = sources.lines(file);
        int number = 0;
        int commentStart = 0;
        while (number < lines.size()) {
            String whole = lines.get(number++).strip();
            String line = whole.replaceFirst(";.*", "").strip();
            String key = Words.upper(line.split(SEPARATOR, 2)[0]);
            if (commentStart > 0 || whole.startsWith("/*")) {
                boolean ends = commentStart > 0 ? whole.startsWith("*/") : isWholeComment(file, lines, number);
                commentStart = ends ? 0 : commentStart > 0 ? commentStart : number;
            } else if (key.equals("#INCLUDE")) {
                include(file, sources.split(file, number, line, "\\s+"));
            } else if (port == null && TEXTS.contains(key) && line.matches("\\w+\\s*:?")) {
                number = text(file, lines, number, key);
            } else if (line.startsWith("***")) {
                current = port == null ? main : current;
            } else if (!line.isEmpty() && !line.startsWith("#") && !line.startsWith("*/")) {
                setting(file, number, key, line);
            }
        }
        if (commentStart > 0) {
            sources.add(file, commentStart, "", "")
                    .skip("all that follows: no line starts with */ to end this comment");
        }
    }

    /** Quirk: BPQ does not see a comment end on the line where it began, and skips on to the next line that ends one. */
    private boolean isWholeComment(Path file, List<String> lines, int number) throws IOException {
        if (!lines.get(number - 1).strip().endsWith("*/")) {
            return false;
        }
        int end = find(lines, number, line -> line.strip().startsWith("*/"));
        if (end < lines.size()) {
            sources.add(file, number, "", "").carry().note("as in BPQ, this comment runs to line " + (end + 1));
        }
        return end == lines.size();
    }

    /** The index of the first such line from an index on, or else the number of lines. */
    private static int find(List<String> lines, int from, Predicate<String> wanted) {
        int at = from;
        while (at < lines.size() && !wanted.test(lines.get(at))) {
            at++;
        }
        return at;
    }

    private void include(Path file, Statement line) throws IOException {
        Optional<Path> other = Sources.named(file, line.value());
        if (other.isPresent()) {
            line.carry();
            read(other.get());
        } else {
            line.skip("the file is not beside this one");
        }
    }

    /** Returns the number of the line that ends the text. */
    private int text(Path file, List<String> lines, int start, String key) throws IOException {
        int first = find(lines, start, line -> !line.replaceFirst(";.*", "").isBlank());
        // Quirk: any line that starts with a star ends the text, but after the first an indented one is part of it.
        int end = find(lines, first, line -> line.startsWith("*"));
        int indented = find(lines, first, line -> line.strip().startsWith("***"));
        if (indented < end && (indented == first || end == lines.size() || hasSettings(lines.subList(first, end)))) {
            end = indented;
        }
        if (end == lines.size()) {
            // Taking the rest of the file for the text would send its passwords to callers.
            sources.add(file, start, key, "?").skip("no line of *** ends the text");
            return start;
        }
        List<String> text = new ArrayList<>(lines.subList(first, end));
        if (!text.isEmpty()) {
            text.set(0, text.get(0).replaceFirst(";.*", "").strip());
        }
        if (hasSettings(text)) {
            sources.add(file, start, key, "?").skip("settings follow before a line of *** ends the text");
            return start;
        }
        main.add(sources.add(file, start, key, String.join("\n", text).stripTrailing()));
        return end + 1;
    }

    private static boolean hasSettings(List<String> text) {
        return text.stream().anyMatch(SETTING.asMatchPredicate());
    }

    private void setting(Path file, int number, String key, String line) throws IOException {
        if (current.equals(routes)) {
            routes.add(sources.add(file, number, "ROUTES", line));
            return;
        }
        boolean own = current.equals(main) || (port != null && current.equals(port.keys()));
        String value = Words.at(List.of(line.split(SEPARATOR, 2)), 1);
        // BPQ reads one word of most values, so people write remarks after it.
        Statement statement = sources.add(
                file,
                number,
                key,
                own && !WITH_SPACES.contains(key) ? value.replaceFirst("(?<![,\\s])\\s++(?!,).*", "") : value);
        if (own && line.matches("\\w+\\s+=.*")) {
            statement.note("BPQ ignored this line, for the space before the =");
        }
        switch (value.isEmpty() || (key.equals("RADIO") && value.matches("\\d+")) ? key : "") {
            case "PORT", "TNCPORT" -> {
                port = new Port(statement.carry(), new Block(), new Block());
                current = port.keys();
                if (key.equals("PORT")) {
                    ports.add(port);
                } else {
                    statement.skip("there is no TNC emulator; programs use [agwpe-server] or [kiss-server]");
                }
            }
            case "CONFIG" -> enter(port == null ? current : port.driver(), statement);
            case "ENDPORT" -> {
                port = null;
                enter(main, statement);
            }
            case "ROUTES" -> enter(routes, statement);
            case "APRSDIGI" -> enter(aprs, statement);
            case "IPGATEWAY", "PORTMAPPER", "RADIO" -> {
                statement.skip("there is no IP gateway, port mapper or rig control");
                current = new Block();
            }
            default -> current.add(statement);
        }
    }

    private void enter(Block block, Statement start) {
        start.carry();
        current = block;
    }
}

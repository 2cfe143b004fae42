package radio.trellis.runtime.importer;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The new configuration and its texts, while they are put together. */
final class Draft {
    static final int MAX_PORTS = 64;
    private static final int SHORTEST_PHRASE = 10;

    /** A line of the new file. The key is empty for a heading. */
    record Row(Section section, String key) {
        String text() {
            return key.isEmpty() ? "[" + section.heading() + "]" : section.line(key);
        }
    }

    private final Map<String, Section> sections = new LinkedHashMap<>();
    private final Map<String, String> texts = new TreeMap<>();
    private final List<Statement> textOrigins = new ArrayList<>();

    Draft() {
        section("node").set("call", "N0CALL");
    }

    Section section(String heading) {
        return sections.computeIfAbsent(Words.upper(heading), unused -> new Section(heading));
    }

    boolean has(String heading) {
        return sections.containsKey(Words.upper(heading));
    }

    Section port(int number) {
        return section("port " + Words.port(number));
    }

    /** Callers and connect scripts name a port by its place in the file, so a gap below it is filled with idle ports. */
    void reservePortsBelow(int number) {
        for (int lower = 1; lower < number; lower++) {
            if (!has("port " + Words.port(lower))) {
                port(lower).set("driver", "loopback").set("transmit", "no").set("description", "Not in use");
            }
        }
    }

    /** The sysop's phrase for logging in on the air. */
    void sysopPassword(Statement phrase) {
        section("node").set("sysop-password", phrase.value(), phrase);
        if (phrase.value().replace(" ", "").length() < SHORTEST_PHRASE) {
            phrase.note("LOGIN needs at least " + SHORTEST_PHRASE + " characters, since each login gives five away");
        }
    }

    /** A new section {@code [beacon bN]}. */
    Section beacon(Statement from) {
        long count = sections.values().stream()
                .filter(section -> section.kind().equals("beacon"))
                .count();
        return section("beacon b" + (count + 1)).because(from);
    }

    /** For a program with no prompt, whose callsign may be another program's to answer. */
    void closePrompt() {
        section("prompt").set("enabled", "no");
    }

    /** The name is that of a file in the home's text folder. */
    void text(String name, String text, Statement from) {
        if (texts.putIfAbsent(name, text) == null) {
            textOrigins.add(from.carry());
        } else {
            from.skip("there is a text/" + name + " already");
        }
    }

    Map<String, String> texts() {
        return texts;
    }

    List<Statement> textOrigins() {
        return textOrigins;
    }

    void remove(Section section) {
        sections.remove(Words.upper(section.heading()));
    }

    /** The node, then its ports, then the rest. A section that says nothing, and that nothing asked for, is left out. */
    List<Row> rows() {
        List<Row> rows = new ArrayList<>();
        sections.values().stream()
                .filter(section -> !section.keys().isEmpty() || section.kind().equals("bbs"))
                .sorted(Comparator.comparing(section -> !Set.of("node", "port").contains(section.kind())))
                .forEach(section -> {
                    rows.add(new Row(section, ""));
                    section.keys().forEach(key -> rows.add(new Row(section, key)));
                });
        return rows;
    }
}

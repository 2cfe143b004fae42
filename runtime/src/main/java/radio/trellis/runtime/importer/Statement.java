package radio.trellis.runtime.importer;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One setting of the old file, and what became of it. Unless something carries it over, it is reported. */
final class Statement {
    private static final Pattern KEYWORD = Pattern.compile("[\\w<>/#.-]{1,32}");
    private static final Set<String> BARE_KEYWORDS = Set.of(
            "PORT",
            "TNCPORT",
            "IPGATEWAY",
            "PORTMAPPER",
            "LINMAIL",
            "LINCHAT",
            "LOCATOR",
            "INTERFACE",
            "TELEMETRY",
            "DIGIPEATER",
            "SOURCE");

    private final String file;
    private final int line;
    private final String key;
    private final String value;
    private final Set<String> remarks = new LinkedHashSet<>();
    private boolean carried;

    Statement(String file, int line, String key, String value) {
        this.file = file;
        this.line = line;
        this.key = key.strip().toUpperCase(Locale.ROOT);
        this.value = value;
    }

    String key() {
        return key;
    }

    String value() {
        return value;
    }

    String place() {
        return line == 0 ? file : file + ":" + line;
    }

    /** The value's comma-separated fields. */
    List<String> fields() {
        return Stream.of(value.split(",", -1)).map(String::strip).toList();
    }

    /** Empty text if there are not so many. */
    String field(int index) {
        return Words.at(fields(), index);
    }

    List<String> words() {
        return Words.split(value);
    }

    /** Empty text if there are not so many. */
    String word(int index) {
        return Words.at(words(), index);
    }

    Statement carry() {
        carried = true;
        return this;
    }

    void skip(String reason) {
        remarks.add("not carried over: " + reason);
    }

    void except(String part) {
        carry();
        remarks.add("carried over without " + part);
    }

    void note(String remark) {
        remarks.add("note: " + remark);
    }

    /** Never the value, nor an unknown word that stands alone: either may be a password. */
    List<String> report() {
        if (!carried && remarks.stream().allMatch(remark -> remark.startsWith("note"))) {
            skip(value.isEmpty() ? "it is empty, or has no equivalent" : "it has no equivalent, or no effect here");
        }
        boolean named = value.isEmpty()
                ? BARE_KEYWORDS.contains(key)
                : KEYWORD.matcher(key).matches();
        String name = named ? key + ": " : "";
        return remarks.stream().map(remark -> place() + ": " + name + remark).toList();
    }
}

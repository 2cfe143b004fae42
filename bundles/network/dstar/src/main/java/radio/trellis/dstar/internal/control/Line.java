package radio.trellis.dstar.internal.control;

import java.util.List;
import java.util.stream.Stream;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;

/** One line of the control protocol: a verb and its words. A missing or bad word is an IllegalArgumentException. */
public record Line(List<String> words) {
    public static final String VERSION = "1";
    public static final String NOTHING = "-";

    static Line parse(String text) {
        if (!text.matches("[ -~]+")) {
            throw new IllegalArgumentException("a line that is not printable ASCII");
        }
        return new Line(List.of(text.split(" ", -1)));
    }

    /** Spaces inside a word, as in a callsign field, travel as underscores. */
    public static Line of(Object... words) {
        return new Line(
                Stream.of(words).map(word -> word.toString().replace(' ', '_')).toList());
    }

    public String verb() {
        return words.get(0);
    }

    public String word(int index) {
        if (index >= words.size() || words.get(index).isEmpty()) {
            throw new IllegalArgumentException("a line with too few words");
        }
        return words.get(index).replace('_', ' ');
    }

    public String field(int index) {
        if (!Calls.isStation(word(index))) {
            throw new IllegalArgumentException("a callsign field that is not one");
        }
        return word(index);
    }

    /** The repeater and the address that end a FOUND or an UPDATE. */
    public Location location() {
        return new Location(field(3), Addresses.parse(word(4)));
    }

    @Override
    public String toString() {
        return String.join(" ", words);
    }
}

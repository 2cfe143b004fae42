package radio.trellis.dstar.internal.control;

import java.util.List;
import java.util.stream.Stream;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;

/** One line of the control protocol: a verb and its words. A missing or bad word is an IllegalArgumentException. */
public record Line(List<String> words) {
    public static final String VERSION = "1";
    public static final String NOTHING = "-";

    private static final int MAX_ID = 32;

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

    /** The id of a query or of news. It is bounded, like the key, so that a line passed on is never too long. */
    public String id() {
        if (word(1).length() > MAX_ID) {
            throw new IllegalArgumentException("an id of more than " + MAX_ID + " characters");
        }
        return word(1);
    }

    /** What a query or a piece of news is about. */
    public String key() {
        String key = word(2);
        if (key.startsWith(Directory.ADDRESS)) {
            return Directory.ADDRESS + Addresses.format(Addresses.parse(key.substring(1)));
        }
        if (!Calls.isStation(key.startsWith(Directory.REPEATER) ? key.substring(1) : key)) {
            throw new IllegalArgumentException("a key that is no station, repeater or address");
        }
        return key;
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

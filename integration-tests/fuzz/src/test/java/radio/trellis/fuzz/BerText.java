package radio.trellis.fuzz;

import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.cosi.ber.Ber;

/** Makes BER of any text, with every length right: {@code ("text" #12; 'octets')} is a sequence of three. */
final class BerText {
    private static final int MAX_DEPTH = 8;

    private final String text;
    private int position;

    private BerText(String text) {
        this.text = text;
    }

    static Ber parse(Bytes text) {
        return new BerText(text.toLatin1()).values(0).stream().findFirst().orElse(Ber.NULL);
    }

    private List<Ber> values(int depth) {
        List<Ber> values = new ArrayList<>();
        while (position < text.length()) {
            char mark = text.charAt(position++);
            if (mark == ')') {
                break;
            } else if (mark == '(' && depth < MAX_DEPTH) {
                values.add(Ber.of(Ber.SEQUENCE, values(depth + 1)));
            } else if (mark == '"') {
                values.add(Ber.text(upTo('"')));
            } else if (mark == '\'') {
                values.add(Ber.octets(Bytes.latin1(upTo('\''))));
            } else if (mark == '#') {
                String digits = upTo(';');
                values.add(Ber.integer(digits.matches("-?\\d{1,18}") ? Long.parseLong(digits) : Long.MAX_VALUE));
            }
        }
        return values;
    }

    private String upTo(char end) {
        int found = text.indexOf(end, position);
        String content = text.substring(position, found < 0 ? text.length() : found);
        position += content.length() + 1;
        return content;
    }
}

package radio.trellis.api.text;

import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import radio.trellis.api.common.Bytes;

/** Makes text from the air safe for a terminal, a log or a table: one line, with no control character left in it. */
public final class AirText {
    private AirText() {}

    /** Shows valid UTF-8 as itself. Otherwise every byte outside printable ASCII appears as {@code <0xNN>}. */
    public static String display(Bytes bytes) {
        try {
            return display(
                    StandardCharsets.UTF_8.newDecoder().decode(bytes.toBuffer()).toString());
        } catch (CharacterCodingException e) {
            return escape(bytes.toLatin1(), true);
        }
    }

    /** Shows each control or invisible character as {@code <0xNN>}. */
    public static String display(String text) {
        return escape(text, false);
    }

    private static String escape(String text, boolean asciiOnly) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints().forEach(character -> {
            if (isVisible(character) && !(asciiOnly && character > '~')) {
                safe.appendCodePoint(character);
            } else {
                safe.append(character < 0x10 ? "<0x0" : "<0x")
                        .append(Integer.toHexString(character))
                        .append('>');
            }
        });
        return safe.toString();
    }

    private static boolean isVisible(int character) {
        return switch (Character.getType(character)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> false;
            default -> true;
        };
    }
}

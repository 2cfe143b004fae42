package radio.trellis.b2f.internal.format;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.text.TextFiles;

/** Text in a header: ASCII, the encoded words of RFC 2047, or raw bytes in a charset that has to be guessed. */
final class HeaderText {
    private static final String WORD = "=\\?([\\w-]+)\\?([qQbB])\\?([^? ]*)\\?=";
    private static final Pattern WORDS = Pattern.compile(WORD + "(?:\\s+(?==\\?))?");
    private static final Pattern ESCAPE = Pattern.compile("=(\\p{XDigit}{2})");

    private HeaderText() {}

    /** {@code raw} is a character a byte. */
    static String decode(String raw) {
        return WORDS.matcher(guess(Bytes.latin1(raw))).replaceAll(word -> {
            try {
                byte[] bytes = word.group(2).equalsIgnoreCase("b")
                        ? Base64.getDecoder().decode(word.group(3))
                        : unescape(word.group(3));
                return Matcher.quoteReplacement(new String(bytes, Charset.forName(word.group(1))));
            } catch (IllegalArgumentException e) {
                return Matcher.quoteReplacement(word.group());
            }
        });
    }

    /** The result is printable ASCII, so no text can start a header of its own. */
    static String encode(String text) {
        if (text.matches("[ -~]*") && !text.contains("=?")) {
            return text;
        }
        Charset charset = charsetFor(text);
        StringBuilder word = new StringBuilder("=?" + charset.name() + "?q?");
        for (byte each : text.getBytes(charset)) {
            boolean plain = each > ' ' && each <= '~' && "=?_".indexOf(each) < 0;
            word.append(plain ? String.valueOf((char) each) : each == ' ' ? "_" : String.format("=%02X", each));
        }
        // Cyrillic takes under half the room in base 64.
        String packed = "=?" + charset.name() + "?b?" + Base64.getEncoder().encodeToString(text.getBytes(charset));
        return (charset.equals(StandardCharsets.UTF_8) && packed.length() < word.length() ? packed : word.toString())
                + "?=";
    }

    /** As much of a text as can be encoded in so many characters. */
    static String shorten(String text, int most) {
        String start = text;
        while (start.length() > most || encode(start).length() > most) {
            start = start.substring(0, start.offsetByCodePoints(start.length(), -1));
        }
        return start;
    }

    /** Latin-1, which the networks assume, unless that would lose characters. */
    static Charset charsetFor(String text) {
        return text.chars().allMatch(character -> character < 0x80 || (character >= 0xA0 && character <= 0xFF))
                ? StandardCharsets.ISO_8859_1
                : StandardCharsets.UTF_8;
    }

    static Bytes bytesOf(String text) {
        return Bytes.copyOf(text.getBytes(charsetFor(text)));
    }

    static String guess(Bytes bytes) {
        return TextFiles.decode(bytes);
    }

    private static byte[] unescape(String text) {
        return ESCAPE.matcher(text.replace('_', ' '))
                .replaceAll(
                        hex -> Matcher.quoteReplacement(Bytes.hex(hex.group(1)).toLatin1()))
                .getBytes(StandardCharsets.ISO_8859_1);
    }
}

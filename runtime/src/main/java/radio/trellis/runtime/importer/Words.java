package radio.trellis.runtime.importer;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The small pieces of syntax that the old formats share. */
final class Words {
    private static final Pattern CALLSIGN = Pattern.compile("(?i)[A-Z0-9]{1,6}(-(1[0-5]|\\d))?");
    private static final Pattern APRS_ANGLE = Pattern.compile("(?i)(\\d{2,3})(\\d\\d\\.\\d+)([NSEW])");
    private static final Pattern HEX_ESCAPES = Pattern.compile("(?:\\\\x\\p{XDigit}{2}){1,256}");

    private Words() {}

    /**
     * Splits at white space outside quotes, and drops the quotes. A quote inside is doubled in Dire Wolf's files and
     * follows a backslash in aprx's, where a word may also be in single quotes.
     */
    static List<String> split(String text) {
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        char quote = 0;
        boolean started = false;
        int at = 0;
        while (at < text.length()) {
            char next = text.charAt(at++);
            boolean quoted = quote != 0;
            char after = at < text.length() ? text.charAt(at) : ' ';
            if (quoted
                    && ((next == '\\' && (after == quote || after == next))
                            || (quote == '"' && next == quote && after == quote))) {
                word.append(text.charAt(at++));
            } else if (quoted ? next == quote : next == '"' || (next == '\'' && !started)) {
                quote = quoted ? 0 : next;
                started = true;
            } else if (quoted || !Character.isWhitespace(next)) {
                word.append(next);
                started = true;
            } else if (started) {
                words.add(word.toString());
                word.setLength(0);
                started = false;
            }
        }
        if (started) {
            words.add(word.toString());
        }
        return words;
    }

    /** The line up to a # that begins a word outside quotes. */
    static String beforeHash(String line) {
        boolean quoted = false;
        for (int at = 0; at < line.length(); at++) {
            char before = at == 0 ? ' ' : line.charAt(at - 1);
            if (line.charAt(at) == '"' && before != '\\') {
                quoted = !quoted;
            } else if (line.charAt(at) == '#' && !quoted && Character.isWhitespace(before)) {
                return line.substring(0, at).strip();
            }
        }
        return line.strip();
    }

    /** The items of a list written with commas or spaces. */
    static List<String> items(String text) {
        return split(text.replace(',', ' '));
    }

    static List<String> from(List<String> words, int index) {
        return words.subList(Math.min(index, words.size()), words.size());
    }

    static String at(List<String> words, int index) {
        return index >= 0 && index < words.size() ? words.get(index) : "";
    }

    static String upper(String text) {
        return text.toUpperCase(Locale.ROOT);
    }

    static int number(String text, int otherwise) {
        return text.matches("\\d{1,9}") ? Integer.parseInt(text) : otherwise;
    }

    static boolean isYes(String text) {
        return text.matches("(?i)y|yes|1|on|true");
    }

    /** Anything else is passed on, for the check to refuse. */
    static String toSwitch(String text) {
        return isYes(text) ? "yes" : text.matches("(?i)n|not?|0|off|false") ? "no" : text;
    }

    static boolean isCallsign(String text) {
        return CALLSIGN.matcher(text).matches();
    }

    /** From {@code 4903.50N} or {@code 49^03.50N}. */
    static String angle(String text) {
        Matcher aprs = APRS_ANGLE.matcher(text);
        return aprs.matches() ? aprs.replaceFirst("$1 $2 $3") : text.replaceAll("[°^]", " ");
    }

    /** Reads escapes such as {@code \xc3\xa9}, which spell out UTF-8. */
    static String unescape(String text) {
        return HEX_ESCAPES
                .matcher(text)
                .replaceAll(run -> Matcher.quoteReplacement(
                        new String(HexFormat.of().parseHex(run.group().replace("\\x", "")), StandardCharsets.UTF_8)));
    }

    /** Whole minutes or seconds are easier to read than many milliseconds. */
    static String duration(String text) {
        int millis = text.endsWith("ms") ? number(text.replace("ms", ""), 0) : 0;
        if (millis == 0 || millis % 1000 != 0) {
            return text;
        }
        return millis % 60_000 == 0 ? millis / 60_000 + "m" : millis / 1000 + "s";
    }

    /** For a server that the old program opened to every machine. */
    static String loopback(Statement port) {
        port.note("it listens on 127.0.0.1; change listen to open it to other machines");
        return "127.0.0.1:" + port.word(0);
    }

    static String endpoint(String host, String port) {
        return (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + port;
    }

    /** What a port with this number in the old file is called. */
    static String port(int number) {
        return "p" + number;
    }

    /** A prompt command such as {@code C 4 N0BBS}, with the port's name for its number. */
    static String command(String typed) {
        return typed.replaceFirst("(?i)^(C|CONNECT)\\s+(\\d{1,3})\\s+", "C p$2 ");
    }
}

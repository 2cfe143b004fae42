package radio.trellis.aprs.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.testkit.ScriptedStation;

/** The recorded cases in the test resources. */
public final class Vectors {
    private static final Pattern ESCAPE = Pattern.compile("<0x([0-9a-f]{2})>");

    private Vectors() {}

    /** Each row's cells, a character a byte. */
    public static List<List<String>> rows(String file) throws IOException {
        try (InputStream in = Objects.requireNonNull(Vectors.class.getResourceAsStream("/" + file))) {
            return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1)
                    .lines()
                    .skip(1)
                    .map(line -> Stream.of(line.split("\t", -1))
                            .map(Vectors::unescape)
                            .toList())
                    .toList();
        }
    }

    /** The cell's packet, or none for a dash. */
    public static List<String> expected(String cell) {
        return cell.equals("-") ? List.of() : List.of(cell);
    }

    /** What a station hears in a time, as TNC-2 text. */
    public static List<String> heard(ScriptedStation station, int seconds) {
        return station.listenFor(Duration.ofSeconds(seconds)).stream()
                .map(frame -> Tnc2.format(frame).toLatin1())
                .toList();
    }

    private static String unescape(String cell) {
        return ESCAPE.matcher(cell)
                .replaceAll(escape ->
                        Matcher.quoteReplacement(Bytes.hex(escape.group(1)).toLatin1()));
    }
}

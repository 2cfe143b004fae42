package radio.trellis.drats.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;
import radio.trellis.drats.internal.wire.Ddt2Frame;

/** What the real D-RATS sent. See the README beside the files. */
final class Vectors {
    private Vectors() {}

    /** One line of JSON. Only the first value of a key is found. */
    record Row(String json) {
        String text(String key) {
            return all(key).stream().findFirst().orElse("");
        }

        List<String> all(String key) {
            return Pattern.compile("\"" + key + "\":(?:\"([^\"]*)\"|([^,}]*))")
                    .matcher(json)
                    .results()
                    .map(value -> Objects.requireNonNullElse(value.group(1), value.group(2)))
                    .map(value -> value.replace("\\r", "\r").replace("\\n", "\n"))
                    .toList();
        }

        Bytes hex(String key) {
            return Bytes.hex(text(key));
        }

        Ddt2Frame frame() {
            return new Ddt2Frame(
                    text("src"),
                    text("dst"),
                    Integer.parseInt(text("session")),
                    Integer.parseInt(text("type")),
                    Integer.parseInt(text("seq")),
                    hex("data_hex"));
        }
    }

    static Bytes file(String name) {
        try (InputStream in = Objects.requireNonNull(Vectors.class.getResourceAsStream("/vectors/" + name))) {
            return Bytes.copyOf(in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<Row> rows(String name) {
        return file(name + ".jsonl").toLatin1().lines().map(Row::new).toList();
    }

    static List<Row> frames(String name) {
        return rows(name).stream()
                .filter(row -> !row.text("wire_hex").isEmpty())
                .toList();
    }
}

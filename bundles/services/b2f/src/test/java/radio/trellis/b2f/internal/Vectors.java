package radio.trellis.b2f.internal;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;

/** What Pat and FBB were seen to send: see the README beside the files. */
public final class Vectors {
    private static final Path ROOT = Path.of("src/test/resources/vectors");

    /** One line or one binary transfer of a transcript. */
    record Row(String from, Bytes bytes, boolean binary) {
        static Row of(JsonObject row) {
            boolean binary = row.has("hex");
            String content = row.get(binary ? "hex" : "text").getAsString();
            return new Row(row.get("from").getAsString(), binary ? Bytes.hex(content) : Bytes.latin1(content), binary);
        }
    }

    private Vectors() {}

    public static Bytes bytes(String name) throws IOException {
        return Bytes.copyOf(Files.readAllBytes(ROOT.resolve(name)));
    }

    public static List<String> names(String folder, String ending) throws IOException {
        try (Stream<Path> files = Files.list(ROOT.resolve(folder))) {
            return files.map(file -> folder + "/" + file.getFileName())
                    .filter(name -> name.endsWith(ending))
                    .sorted()
                    .toList();
        }
    }

    static List<JsonObject> objects(String name) throws IOException {
        return Files.readAllLines(ROOT.resolve(name + ".jsonl")).stream()
                .map(line -> JsonParser.parseString(line).getAsJsonObject())
                .toList();
    }

    static List<Row> transcript(String name) throws IOException {
        return objects(name).stream()
                .filter(row -> row.has("from"))
                .map(Row::of)
                .toList();
    }

    static List<Row> exchange(JsonObject call) {
        return call.getAsJsonArray("exchange").asList().stream()
                .map(row -> Row.of(row.getAsJsonObject()))
                .toList();
    }
}

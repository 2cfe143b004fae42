package radio.trellis.fuzz;

import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;

/** The recordings of real peers that the bundles' own tests keep. */
final class Vectors {
    static final Path CHECKOUT = Path.of(System.getProperty("trellis.checkout", "../.."));

    private Vectors() {}

    /** The files under a module's test resources whose names end so. */
    static List<Path> files(String module, String ending) throws IOException {
        try (Stream<Path> all = Files.walk(CHECKOUT.resolve(module).resolve("src/test/resources"))) {
            List<Path> found = all.filter(file -> file.toString().endsWith(ending) && Files.isRegularFile(file))
                    .sorted()
                    .toList();
            assertFalse(found.isEmpty(), module + " has no vectors that end in " + ending);
            return found;
        }
    }

    static Bytes read(Path file) throws IOException {
        return Bytes.copyOf(Files.readAllBytes(file));
    }

    /** The columns of each line that is not a comment. */
    static List<String[]> rows(Path file) throws IOException {
        String separator = file.toString().endsWith(".tsv") ? "\t" : " +";
        return read(file)
                .toLatin1()
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(line -> line.split(separator, -1))
                .toList();
    }

    static List<Bytes> hexColumn(Path file, int column) throws IOException {
        return rows(file).stream()
                .filter(row -> row.length > column && row[column].matches("\\p{XDigit}{4,}"))
                .map(row -> Bytes.hex(row[column]))
                .toList();
    }

    static List<JsonObject> json(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .map(line -> JsonParser.parseString(line).getAsJsonObject())
                .toList();
    }

    /** The first group of every match in the Java files under a folder. */
    static Set<String> inSource(String folder, String pattern) throws IOException {
        Set<String> found = new TreeSet<>();
        try (Stream<Path> all = Files.walk(CHECKOUT.resolve(folder))) {
            for (Path file :
                    all.filter(each -> each.toString().endsWith(".java")).toList()) {
                Pattern.compile(pattern)
                        .matcher(Files.readString(file))
                        .results()
                        .forEach(match -> found.add(match.group(1)));
            }
        }
        return found;
    }

    /** AX.25 frames of LinBPQ, Linux and FPAC, a list for each recording. */
    static List<List<Bytes>> frames() throws IOException {
        List<List<Bytes>> recordings = new ArrayList<>();
        for (Path file : files("bundles/network/netrom", "two-nodes-inp3-compressed.tsv")) {
            recordings.add(hexColumn(file, 2));
        }
        for (Path file : files("bundles/network/netrom", "scripted-neighbour.tsv")) {
            recordings.add(hexColumn(file, 2));
        }
        for (Path file : files("bundles/network/netrom", "linux-session.txt")) {
            recordings.add(hexColumn(file, 3));
        }
        for (Path file : files("bundles/network/rose", ".txt")) {
            recordings.add(hexColumn(file, 3));
        }
        return recordings;
    }

    /** The information fields with one PID among some frames. */
    static List<Bytes> carried(List<Bytes> frames, FrameType type, int pid) throws MalformedException {
        List<Bytes> fields = new ArrayList<>();
        for (Bytes frame : frames) {
            Bytes body = Frame.decode(frame).body();
            if (body.length() > 2 && FrameType.of(body.at(0)) == type && body.at(1) == pid) {
                fields.add(body.slice(2));
            }
        }
        return fields;
    }
}

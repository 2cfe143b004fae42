package radio.trellis.netrom.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;

/** The NET/ROM frames that LinBPQ and Linux sent. */
final class Vectors {
    static final List<String> LINBPQ =
            List.of("two-nodes.tsv", "two-nodes-inp3-compressed.tsv", "scripted-neighbour.tsv");

    record Row(String time, String direction, Frame frame, String meaning) {
        Bytes information() {
            return frame.body().slice(2);
        }

        boolean isBroadcast() {
            return frame.isUi();
        }
    }

    private Vectors() {}

    static List<Row> read(String file) {
        try (InputStream in = Vectors.class.getResourceAsStream("/vectors/" + file)) {
            List<Row> rows = new ArrayList<>();
            for (String line : new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList()) {
                if (line.matches("\\d.*")) {
                    boolean linux = file.endsWith(".txt");
                    String[] fields = line.split(linux ? " " : "\t", -1);
                    Frame frame = Frame.decode(Bytes.hex(fields[linux ? 3 : 2]));
                    if (frame.body().length() > 2 && frame.body().at(1) == Pid.NETROM) {
                        rows.add(new Row(fields[0], fields[linux ? 2 : 1], frame, linux ? "" : fields[5]));
                    }
                }
            }
            return rows;
        } catch (IOException | MalformedException e) {
            throw new AssertionError(e);
        }
    }

    static Bytes at(String file, String time, String direction) {
        return read(file).stream()
                .filter(row -> row.time().equals(time) && row.direction().equals(direction))
                .findFirst()
                .orElseThrow()
                .information();
    }
}

package radio.trellis.agwpe.internal.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** A recorded dialogue with a real server: see {@code vectors/README.md}. */
public final class Recording {
    private Recording() {}

    /** One row, and the step that it belongs to. */
    public record Row(String step, String direction, Bytes bytes) {
        public AgwFrame frame() {
            return frames(bytes).get(0);
        }
    }

    public static List<Row> of(String server) {
        List<Row> rows = new ArrayList<>();
        String step = "";
        try (InputStream file =
                Objects.requireNonNull(Recording.class.getResourceAsStream("/vectors/" + server + ".tsv"))) {
            for (String line :
                    Bytes.copyOf(file.readAllBytes()).toLatin1().lines().skip(1).toList()) {
                String[] cells = line.split("\t", -1);
                if (line.startsWith("#")) {
                    step = line.substring(2);
                } else {
                    rows.add(new Row(step, cells[0], Bytes.hex((cells[2] + cells[3]).replace("-", ""))));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return rows;
    }

    /** The frames in a stream, which must end with a whole one. */
    public static List<AgwFrame> frames(Bytes stream) {
        List<AgwFrame> frames = new ArrayList<>();
        AgwDecoder decoder = new AgwDecoder();
        try {
            decoder.accept(stream, frames::add);
        } catch (MalformedException e) {
            throw new AssertionError(e);
        }
        assertEquals(Bytes.EMPTY, decoder.unread());
        return frames;
    }
}

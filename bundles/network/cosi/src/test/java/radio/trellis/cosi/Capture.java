package radio.trellis.cosi;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import radio.trellis.api.common.Bytes;

/** The TPDUs that each end sent in one of ISODE's conversations. */
public record Capture(List<Bytes> initiator, List<Bytes> responder) {
    public static Capture of(String name) throws IOException {
        try (InputStream in =
                Objects.requireNonNull(Capture.class.getResourceAsStream("/isode/isode-" + name + ".txt"))) {
            String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
            return new Capture(side(text, "I "), side(text, "R "));
        }
    }

    /** The session messages among TPDUs. */
    public static List<Bytes> messages(List<Bytes> tpdus) {
        return tpdus.stream()
                .filter(tpdu -> tpdu.startsWith(Bytes.hex("02f080")))
                .map(tpdu -> tpdu.slice(3))
                .toList();
    }

    private static List<Bytes> side(String text, String mark) {
        return text.lines()
                .filter(line -> line.startsWith(mark))
                .map(line -> Bytes.hex(line.substring(2)))
                .toList();
    }
}

package radio.trellis.drats.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.monitor.MonitoredFrame;
import radio.trellis.api.position.AprsPositions;
import radio.trellis.api.position.Fix;
import radio.trellis.aprs.internal.packet.PositionService;
import radio.trellis.drats.internal.position.Sentences;
import radio.trellis.drats.internal.wire.Classic;
import radio.trellis.drats.internal.wire.Compact;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Deframer;
import radio.trellis.drats.internal.wire.DratsDecoder;
import radio.trellis.drats.internal.wire.Types;

class WireTest {
    private final List<String> problems = new ArrayList<>();

    private List<Ddt2Frame> read(Bytes wire) {
        return new Deframer(problems::add).read(wire);
    }

    @Test
    void everyRecordedFrameIsReadAndPlainChatIsWrittenByteForByte() {
        int identical = 0;
        for (Vectors.Row row : Stream.of("frames", "session-full", "session-wrap")
                .flatMap(name -> Vectors.frames(name).stream())
                .toList()) {
            assertEquals(List.of(row.frame()), read(row.hex("wire_hex")), row.json());
            if (row.text("compressed").equals("false")
                    && row.frame().session() == 1
                    && row.text("version").equals("0.4.2.dev6")) {
                assertEquals(row.hex("wire_hex"), Classic.encode(row.frame()), row.json());
                identical++;
            }
        }
        assertTrue(identical >= 5);
    }

    @Test
    void allThatDratsRecoversFromADamagedStreamIsRecovered() {
        for (Vectors.Row row : Vectors.rows("streams")) {
            Deframer deframer = new Deframer(problems::add);
            String chunks = row.json().replaceAll(".*\"chunks_hex\":\\[([^]]*)].*", "$1");
            List<String> found = Stream.of(chunks.replace("\"", "").split(",", -1))
                    .flatMap(chunk -> deframer.read(Bytes.hex(chunk)).stream())
                    .map(frame -> frame.body().toLatin1().strip())
                    .toList();
            List<String> wanted = row.all("data_hex").stream()
                    .map(hex -> Bytes.hex(hex).toLatin1().strip())
                    .toList();
            assertTrue(found.containsAll(wanted), row.text("name"));
            assertFalse(found.isEmpty(), row.text("name"));
        }
    }

    @Test
    void positionsAreReadAsDratsReadsThem() throws MalformedException {
        Optional<AprsPositions> aprs = Optional.of(new PositionService());
        for (Vectors.Row row : Vectors.rows("gps")) {
            String text = read(Bytes.latin1(row.text("text"))).get(0).text();
            if (row.text("parsed").equals("null")) {
                assertThrows(MalformedException.class, () -> Sentences.read(text, aprs));
                continue;
            }
            Fix fix = Sentences.read(text, aprs).orElseThrow();
            assertEquals(row.text("station"), fix.station());
            assertEquals(Double.parseDouble(row.all("lat").get(1)), fix.latitude(), 1e-5);
            assertEquals(Double.parseDouble(row.all("lon").get(1)), fix.longitude(), 1e-5);
            assertEquals(row.text("symbol").replace("null", Fix.DOT), fix.symbol());
            assertEquals(text.contains("Shelter") ? "Shelter 1" : "", fix.comment());
        }
    }

    @Test
    void nothingInABodyLooksLikeAMarkerOrAPosition() {
        Ddt2Frame frame = new Ddt2Frame("N0AAA", "N0BBB", 1, 0, 0, Bytes.latin1("[SOB] $GPGGA $$CRC1234,"));
        String wire = Classic.encode(frame).toLatin1();
        assertFalse(Pattern.compile("\\[[SE]OB]|\\$GP|\\$\\$CRC")
                .matcher(wire.substring(1, wire.length() - 1))
                .find());
        assertEquals(List.of(frame), read(Bytes.latin1(wire)));
    }

    @Property(seed = "1", tries = 200)
    void bothFormsCarryAnyFrameAfterAnyJunk(
            @ForAll @Size(max = 700) byte[] body,
            @ForAll byte[] junk,
            @ForAll @IntRange(max = 65_535) int number,
            @ForAll boolean relayed)
            throws MalformedException {
        Ddt2Frame frame = new Ddt2Frame(
                relayed ? "N0FAR  B" : "N0AAA", "N0BBB", number & 0xFF, number >> 8, number, Bytes.copyOf(body));
        assertEquals(List.of(frame), read(Bytes.copyOf(junk).concat(Classic.encode(frame))));

        Callsign sender = Callsign.parse("N0AAA");
        Frame ui = Frame.ui(Callsign.parse("N0BBB"), sender, List.of(), Pid.TEXT, Bytes.EMPTY);
        Compact.Joiner joiner = new Compact.Joiner();
        Optional<Bytes> whole = Optional.empty();
        for (Bytes piece : Compact.split(Compact.encode(frame, sender), 128, number)) {
            assertTrue(piece.length() <= 128);
            whole = Compact.isPiece(piece) ? joiner.add(piece) : Optional.of(piece);
        }
        assertEquals(frame, Compact.decode(ui, whole.orElseThrow()));
    }

    @Test
    void theMonitorExplainsBothForms() throws MalformedException {
        Ddt2Frame frame = new Ddt2Frame("N0AAA", "N0BBB", 7, Types.ASK_ACK, 0, Bytes.of(1, 2));
        assertEquals(List.of("D-RATS N0AAA>N0BBB session 7 asks about 1 2"), monitor(Classic.encode(frame)));
        assertEquals(
                List.of("D-RATS compact N0AAA>N0BBB session 7 asks about 1 2"),
                monitor(Compact.encode(frame, Callsign.parse("N0AAA"))));
        assertEquals(List.of(), monitor(Bytes.latin1("hello there")));
    }

    static List<String> monitor(Bytes information) throws MalformedException {
        Frame ui = Frame.ui(Callsign.parse("N0BBB"), Callsign.parse("N0AAA"), List.of(), Pid.TEXT, information);
        return new DratsDecoder()
                .describe(new MonitoredFrame(ui, Control.decode(ui.body(), false), Pid.TEXT, information));
    }
}

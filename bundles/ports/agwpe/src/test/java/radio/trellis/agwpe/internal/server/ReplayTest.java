package radio.trellis.agwpe.internal.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.agwpe.internal.wire.Recording;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.text.AirText;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.ax25.internal.LinkSettings;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;

/** Plays the recorded script to the server, and expects what Dire Wolf answered and transmitted. */
class ReplayTest {
    /** Dire Wolf lets a caller through to a callsign that was unregistered. */
    private static final String NOT_IMITATED = "unregister, then a caller";

    /** Dire Wolf uses the path of an earlier call for the data of this one. */
    private static final String STALE_PATH = "connect with PID CF";

    private final Bench bench = new Bench(
            0, Ax25Settings.of(LinkSettings.DEFAULTS.with(Map.of("v22", false, "paclen", 128, "retries", 3))));
    private final ScriptedStation station = bench.air.station();
    private final List<RadioChannel.Sent> onAir = bench.air.record();
    private final Program program = bench.program();

    @Test
    void answersAndTransmitsAsDireWolfDid() throws MalformedException {
        int compared = 0;
        for (Recording.Row row : Recording.of("direwolf-1.8-dev")) {
            if (row.step().equals(NOT_IMITATED)) {
                continue;
            }
            switch (row.direction()) {
                case "request" -> program.socket.send(row.bytes());
                case "radio-in" -> station.send(frameOf(row));
                case "radio-out" -> expectOnAir(frameOf(row), row.step());
                default -> {
                    expectReply(row.frame(), row.step());
                    compared++;
                }
            }
            bench.world.settle();
        }
        assertTrue(compared > 45, "only " + compared);
        // Dire Wolf does not answer this query, and the original does.
        assertEquals(
                Collections.nCopies(20, 'H'),
                program.take().stream().map(AgwFrame::kind).toList());
        assertEquals(
                List.of(),
                onAir.stream()
                        .filter(sent -> !sent.sender().equals(station.radio()))
                        .map(RadioChannel.Sent::frame)
                        .toList());
    }

    private static Frame frameOf(Recording.Row row) throws MalformedException {
        Frame frame = Frame.decode(row.bytes());
        return row.step().equals(STALE_PATH) ? frame.withPath(List.of()) : frame;
    }

    private void expectOnAir(Frame expected, String step) {
        Predicate<RadioChannel.Sent> same = sent -> essence(sent.frame()).equals(essence(expected));
        assertTrue(
                bench.world.runAtMost(
                        Duration.ofMinutes(1), () -> onAir.stream().anyMatch(same)),
                step + ": " + expected);
        onAir.remove(onAir.stream().filter(same).findFirst().orElseThrow());
    }

    /** Without the choices that AX.25 leaves open: when to poll, and the C bits of a UI frame. */
    private static String essence(Frame frame) {
        int control = frame.body().at(0);
        boolean numbered = !FrameType.of(control).isUnnumbered();
        return frame.header()
                + (frame.isUi() ? "" : frame.isCommand())
                + (numbered ? control & ~0x10 : control)
                + frame.body().slice(1);
    }

    private void expectReply(AgwFrame expected, String step) {
        AgwFrame actual = program.next(expected.kind());
        assertEquals(comparable(expected), comparable(actual), step);
    }

    private static String comparable(AgwFrame frame) {
        String text = frame.data().toLatin1();
        String data = switch (frame.kind()) {
            case 'G' -> text.replaceAll("Port1 [^;]*", "Port1");
            case 'g' -> text.length() + " bytes";
            // Here the original's wording is followed, which orders the fields and marks P and F differently.
            case 'U', 'I', 'S', 'T' ->
                text.replaceFirst("\\[\\d\\d:\\d\\d:\\d\\d]", "[time]")
                        .replaceFirst(" (PF|P|F)=0", "")
                        .replaceFirst("<I (S\\d) (R\\d) (.*) P=1 >", "<I P $2 $1 $3 >")
                        .replaceFirst(" (R\\d) [PF]=1 >", " P/F $1 >")
                        .replaceFirst(" ([PF])=1 >", " $1>");
            default -> text;
        };
        return frame.port() + " " + frame.pid() + " " + frame.from() + ">" + frame.to() + " "
                + AirText.display(Bytes.latin1(data));
    }
}

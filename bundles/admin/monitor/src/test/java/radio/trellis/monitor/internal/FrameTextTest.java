package radio.trellis.monitor.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.monitor.FrameDecoder;
import radio.trellis.api.monitor.MonitoredFrame;

class FrameTextTest {
    private final List<FrameDecoder> decoders = new ArrayList<>();
    private final FrameText text = new FrameText(() -> decoders);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            7f               | false | <SABME cmd P>
            52 f0 68690d     | false | <I cmd P ns=1 nr=2 pid=F0 len=3> hi
            c8 15 f0 6869    | true  | <I cmd P ns=100 nr=10 pid=F0 len=2> hi
            a9               | false | <REJ cmd nr=5>
            0d 0a            | true  | <SREJ cmd nr=5>
            bf               | false | <XID cmd P>
            03               | false | <UI no pid>
            0b               | false | <unknown control=0B cmd>
            03 f0 610d620d0a | false | <UI pid=F0 len=5>/a/b
            """)
    void namesEachField(String body, boolean extended, String expected) {
        assertEquals(
                "Q2USR>N0NOD-7 " + expected,
                String.join("", text.describe(MonitoredFrame.of(Frames.command(body), extended)))
                        .replace("    ", "/"));
    }

    @Test
    void aDecoderSpeaksForABinaryFrameUnlessItIsDamaged() {
        decoders.add(frame -> {
            if (frame.information().length() < 2) {
                throw new MalformedException("cut short");
            }
            return List.of("two bytes");
        });

        assertEquals(
                List.of("Q2USR>N0NOD-7 <UI pid=CF len=2>", "    two bytes"), describe(Frames.command("03 cf ff41")));
        assertEquals(
                List.of("Q2USR>N0NOD-7 <UI pid=CF len=1>", "    damaged: cut short", "    <0xff>"),
                describe(Frames.command("03 cf ff")));
    }

    @Test
    void aDecoderThatThrowsHarmsNothing() {
        decoders.add(frame -> {
            throw new NoClassDefFoundError("gone");
        });
        decoders.add(frame -> List.of("\033[2Jdecoded"));

        assertEquals(
                List.of("Q2USR>N0NOD-7,Q3DIG* <UI pid=F0 len=3> hi<0x07>", "    <0x1b>[2Jdecoded"),
                describe(Frames.ui("hi\007")));
    }

    @Test
    void showsWhatIsNotAx25() {
        assertEquals(
                List.of("<not AX.25 len=3: cut short in an address> hi<0xff>"),
                FrameText.describeOther(Bytes.hex("6869ff")));
        assertEquals(
                "0000 68 69 ff hi.",
                FrameText.dump(Bytes.hex("6869ff")).get(0).strip().replaceAll(" +", " "));
    }

    @Property(seed = "5", tries = 500)
    void anyBodyGivesSafeLines(@ForAll byte control, @ForAll @Size(max = 40) byte[] rest, @ForAll boolean extended) {
        List<String> lines = text.describe(MonitoredFrame.of(
                Frames.command(Bytes.of(control).toHex() + Bytes.copyOf(rest).toHex()), extended));
        assertTrue(lines.get(0).startsWith("Q2USR>N0NOD-7 <"));
        assertTrue(String.join("", lines).chars().noneMatch(Character::isISOControl));
    }

    private List<String> describe(Frame frame) {
        return text.describe(MonitoredFrame.of(frame, false));
    }
}

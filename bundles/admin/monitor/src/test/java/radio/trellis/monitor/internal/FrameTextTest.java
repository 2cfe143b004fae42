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
import radio.trellis.api.frame.Frame;
import radio.trellis.api.monitor.FrameDecoder;

class FrameTextTest {
    private final List<FrameDecoder> decoders = new ArrayList<>();
    private final FrameText text = new FrameText(() -> decoders);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            7f               | false | <SABME cmd P>
            52 f0 68690d     | false | <I cmd P ns=1 nr=2 pid=F0 len=3> hi
            c8 15 f0 6869    | true  | <I cmd P ns=100 nr=10 pid=F0 len=2> hi
            a9               | false | <REJ cmd nr=5>
            0d 0a 0e 13 19   | true  | <SREJ cmd nr=5 len=3>/also 7 9-12
            87 7f 00 01      | false | <FRMR cmd len=3>/rejects SABME, unknown control field
            00 08 82 cc 45   | false | <I cmd ns=0 nr=0 pid=08 len=3>/first segment of pid=CC, 2 to follow
            03               | false | <UI no pid>
            0b               | false | <unknown control=0B cmd>
            03 f0 610d620d0a | false | <UI pid=F0 len=5>/a/b
            """)
    void namesEachField(String body, boolean extended, String expected) {
        assertEquals(
                "Q2USR>N0NOD-7 " + expected,
                String.join("", text.describe(Sighting.takeApart(Frames.command(body), extended)))
                        .replace("    ", "/"));
    }

    /** The parameters that Dire Wolf 1.6 and LinBPQ 6.0.25 offer. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0017 02022100 030386a822 06020800 080120 09020bb8 0a010a | half duplex, REJ, SREJ, multi-SREJ, modulo 128, paclen 256, window 32, T1 3000ms, retries 10
            0010 02020021 030322a486 06020800 080107                 | half duplex, REJ, SREJ, multi-SREJ, modulo 8, paclen 256, window 7
            0004 030386a8                                            | damaged: cut short in a parameter
            """)
    void readsXidInBothByteOrders(String parameters, String expected) {
        assertEquals(
                "    " + expected,
                describe(Frames.command("bf 8280" + parameters)).get(1));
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
        for (String start : List.of(Bytes.of(control).toHex(), "af828000ff", "87", "0d00", "0308")) {
            List<String> lines = text.describe(
                    Sighting.takeApart(Frames.command(start + Bytes.copyOf(rest).toHex()), extended));
            assertTrue(lines.get(0).startsWith("Q2USR>N0NOD-7 <"));
            assertTrue(String.join("", lines).chars().noneMatch(Character::isISOControl));
        }
    }

    private List<String> describe(Frame frame) {
        return text.describe(Sighting.takeApart(frame, false));
    }
}

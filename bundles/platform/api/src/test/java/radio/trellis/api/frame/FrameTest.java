package radio.trellis.api.frame;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;

class FrameTest {
    /** As ax25ipd and LinBPQ sent it, with its check sequence. */
    private static final Bytes CAPTURED = Bytes.hex("82a0a4a64040e0 9c60a6a4864060 ae92888a624063 03 f0 3e637263 32ac");

    @Test
    void readsAndRewritesACapturedDatagram() throws MalformedException {
        Frame frame = Frame.decode(Fcs.strip(CAPTURED));

        assertEquals("N0SRC>APRS,WIDE1-1:>crc", Tnc2.format(frame).toLatin1());
        assertTrue(frame.isCommand());
        assertEquals(CAPTURED, Fcs.append(frame.encode()));
    }

    @Test
    void refusesASwappedCheckSequence() {
        Bytes swapped = CAPTURED.slice(0, CAPTURED.length() - 2).concat(Bytes.hex("ac32"));

        assertEquals(
                "wrong check sequence",
                assertThrows(MalformedException.class, () -> Fcs.strip(swapped)).getMessage());
    }

    @Test
    void shiftsAddressesWithoutACharset() {
        Frame frame = Frame.ui(Callsign.parse("CQ"), Callsign.parse("Q2USR"), List.of(), Pid.TEXT, Bytes.EMPTY);

        assertEquals(Bytes.hex("86a240404040e0"), frame.encode().slice(0, 7));
    }

    @Test
    void aStarMarksEveryEarlierDigipeaterToo() throws MalformedException {
        Frame frame = Tnc2.parse(Bytes.latin1("Q2USR>APRS,Q1ONE,Q1TWO*,WIDE2-1::a>b"));

        assertEquals(2, frame.nextHop());
        assertEquals("[Q1ONE, Q1TWO]", frame.repeatedBy().toString());
        assertEquals("[WIDE2-1, Q1TWO, Q1ONE]", frame.returnPath().toString());
        assertEquals(":a>b", frame.uiInformation().toLatin1());
    }

    @Test
    void readsControlFieldsAtBothModuli() throws MalformedException {
        assertEquals(Control.information(true, 2, 3), Control.decode(Bytes.of(0x74), false));
        assertEquals(Control.supervisory(FrameType.SREJ, true, 1), Control.decode(Bytes.hex("0d03"), true));
        assertEquals(Control.unnumbered(FrameType.SABME, true), Control.decode(Bytes.of(0x7F), true));
        assertThrows(MalformedException.class, () -> Control.decode(Bytes.of(0x01), true));
    }

    @Property(seed = "1", tries = 300)
    void controlFieldsRoundTrip(@ForAll byte first, @ForAll byte second, @ForAll boolean extended)
            throws MalformedException {
        Control control = Control.decode(Bytes.of(first, second), extended);

        assertEquals(control, Control.decode(control.encode(extended), extended));
    }

    @Property(seed = "2", tries = 300)
    void framesRoundTrip(
            @ForAll("calls") Callsign source,
            @ForAll @Size(max = 8) List<Boolean> used,
            @ForAll @Size(min = 1) byte[] body)
            throws MalformedException {
        List<Hop> path =
                used.stream().map(repeated -> new Hop(source, repeated)).toList();
        Frame frame = Frame.response(Callsign.parse("Q1NOD-15"), source, path, Bytes.copyOf(body));

        assertEquals(frame, Frame.decode(frame.encode()));
    }

    @Property(seed = "3", tries = 1000)
    void aDamagedFrameIsRefusedOrKeepsItsLength(
            @ForAll @IntRange(max = 26) int at, @ForAll byte value, @ForAll @IntRange(max = 27) int length) {
        byte[] damaged = CAPTURED.toArray();
        damaged[at] = value;
        try {
            assertEquals(
                    length,
                    Frame.decode(Bytes.copyOf(damaged, 0, length)).encode().length());
        } catch (MalformedException e) {
            assertFalse(e.getMessage().isEmpty());
        }
    }

    @Provide
    Arbitrary<Callsign> calls() {
        return Arbitraries.strings()
                .withCharRange('A', 'Z')
                .numeric()
                .ofMinLength(1)
                .ofMaxLength(6)
                .flatMap(base -> Arbitraries.integers().between(0, 15).map(ssid -> new Callsign(base, ssid)));
    }
}

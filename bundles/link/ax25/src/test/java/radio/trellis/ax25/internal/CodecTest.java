package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.monitor.MonitoredFrame;

class CodecTest {
    @Property(seed = "1", tries = 200)
    void xidSurvivesARoundTrip(
            @ForAll boolean reversed,
            @ForAll boolean extended,
            @ForAll Recovery recovery,
            @ForAll @IntRange(max = 4096) int length,
            @ForAll @IntRange(max = 127) int window,
            @ForAll boolean compress,
            @ForAll boolean command)
            throws MalformedException {
        Xid xid = new Xid(reversed, extended, recovery, length, window, 3000, 10, compress);
        assertEquals(xid, Xid.decode(xid.encode(command), false));
    }

    @Test
    void everyCutOfAnXidIsRefused() {
        Bytes whole = Bytes.hex(Script.DIRE_WOLF_OFFER);
        for (int length = 1; length < whole.length(); length++) {
            Bytes cut = whole.slice(0, length);
            assertThrows(MalformedException.class, () -> Xid.decode(cut, false));
        }
    }

    @Property(seed = "1", tries = 100)
    void segmentsFitAndJoin(@ForAll @IntRange(max = 1900) int length, @ForAll @IntRange(min = 16, max = 256) int paclen)
            throws MalformedException {
        Message message = new Message(Pid.IP, Pair.random(length, length));
        Segments segments = new Segments();
        List<Message> joined = new ArrayList<>();
        for (Bytes segment : Segments.cut(message, paclen)) {
            assertTrue(segment.length() <= paclen);
            segments.join(segment).ifPresent(joined::add);
        }
        assertEquals(List.of(message), joined);
    }

    @Test
    void theMonitorExplainsTheLinkLayersOwnFields() throws MalformedException {
        assertEquals(
                "XID modulo 128, multi-SREJ, paclen 256, window 32, T1 3000ms, retries 10",
                describe("XID P " + Script.DIRE_WOLF_OFFER));
        assertEquals(
                "XID modulo 8, multi-SREJ, paclen 256, window 7 (LinBPQ byte order)",
                describe("XID P " + Script.LINBPQ_OFFER));
        assertEquals("rejects SABME, control field not understood", describe("FRMR F 7f0001"));
        assertEquals("resend 1 2 3", describe("SREJ F r1 0406"));
        assertEquals("resend 120 126 127 0 1", describe("SREJ F r120 fd03"));
        assertEquals("first segment of PID F0, 1 bytes, 2 to follow", describe("I s0 r0 0882f041"));
        assertEquals("segment, 2 bytes, the last", describe("I s0 r0 08004142"));
        assertEquals("", describe("I s0 r0 \"text\""));
        assertThrows(MalformedException.class, () -> describe("FRMR F 7f"));
    }

    private static String describe(String text) throws MalformedException {
        Frame frame = Script.parse(Script.NODE, Script.USER, text, true);
        Control control = Script.control(frame, true);
        Bytes rest = frame.body().slice(control.length(true));
        boolean hasPid = control.type().hasPid();
        return String.join(
                "\n",
                new Ax25Decoder()
                        .describe(new MonitoredFrame(
                                frame, control, hasPid ? rest.at(0) : -1, rest.slice(hasPid ? 1 : 0))));
    }
}

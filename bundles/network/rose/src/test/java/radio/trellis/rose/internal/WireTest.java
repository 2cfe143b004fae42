package radio.trellis.rose.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Control;
import radio.trellis.api.monitor.MonitoredFrame;
import radio.trellis.rose.internal.wire.CallRequest;
import radio.trellis.rose.internal.wire.Cause;
import radio.trellis.rose.internal.wire.Mode;
import radio.trellis.rose.internal.wire.Party;
import radio.trellis.rose.internal.wire.RoseAddress;
import radio.trellis.rose.internal.wire.Violation;

class WireTest {
    private static final Party CALLER = new Party(new RoseAddress("3100201001"), Callsign.parse("Q2USR"));

    @Property(seed = "1", tries = 100)
    void aCallRequestReadsBackAsItWasWritten(
            @ForAll Mode mode,
            @ForAll @IntRange(max = 0xFFFF) int serial,
            @ForAll @IntRange(max = 3) int access,
            @ForAll @IntRange(max = 4) int egress)
            throws Violation {
        CallRequest request = CallRequest.of(
                new Party(new RoseAddress("0000000001"), new Callsign("A", serial % 16), digipeaters(egress)),
                new Party(CALLER.address(), CALLER.call(), digipeaters(access)),
                mode,
                serial);
        assertEquals(request, CallRequest.decode(request.body()));
    }

    @Property(seed = "2", tries = 500)
    void aDamagedCallRequestIsReadOrRefusedWithACause(
            @ForAll @IntRange(max = 99) int at, @ForAll byte value, @ForAll boolean cut) {
        byte[] body = CallRequest.of(new Party(CALLER.address(), CALLER.call(), digipeaters(2)), CALLER, Mode.IP, 1)
                .body()
                .toArray();
        body[at % body.length] = value;
        Bytes damaged = Bytes.copyOf(body, 0, cut ? at % body.length : body.length);
        try {
            assertEquals(damaged, CallRequest.decode(damaged).body());
        } catch (Violation e) {
            assertNotEquals(Cause.HUNG_UP, e.answer().code());
        }
    }

    @Test
    void theMonitorExplainsLinuxsPackets() throws MalformedException {
        List<String> lines = new ArrayList<>();
        for (Capture line : Capture.read("linux-call.txt")) {
            Optional<Bytes> packet = Capture.packetIn(line.frame());
            if (packet.isPresent()) {
                Control control = Control.decode(line.frame().body(), false);
                lines.add(new RoseDecoder()
                        .describe(new MonitoredFrame(line.frame(), control, Pid.ROSE, packet.get()))
                        .get(0));
            }
        }
        assertEquals(
                List.of(
                        "ROSE #0 restart request",
                        "ROSE #0 restart confirmation",
                        "ROSE #50 call request 3100201001/N0USER to 3100609010/N0BBB-7",
                        "ROSE #50 call accepted",
                        "ROSE #50 data s0 r0 len=10",
                        "ROSE #50 data s0 r1 len=10",
                        "ROSE #50 data s1 r1 len=10",
                        "ROSE #50 data s1 r2 len=10",
                        "ROSE #50 RR r2",
                        "ROSE #50 clear request 0000 - Remote Station cleared connection"),
                lines.subList(0, 10));
    }

    private static List<Callsign> digipeaters(int count) {
        return IntStream.range(0, count).mapToObj(i -> new Callsign("N0DIG", i)).toList();
    }
}

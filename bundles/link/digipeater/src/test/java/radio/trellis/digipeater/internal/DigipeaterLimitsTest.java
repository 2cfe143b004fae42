package radio.trellis.digipeater.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.ScriptedStation;

class DigipeaterLimitsTest {
    @Test
    @Limit("digipeater: Smart connections")
    void callsPastTheLimitAreRefusedAtOnce() {
        Chain wired = new Chain(1, true, 0, 1200);
        ScriptedStation callers = wired.hops.get(0).station();
        List<Hop> path = Hop.unused(List.of(Callsign.parse("N1DIG-2")));
        for (int i = 0; i <= Relays.CAPACITY; i++) {
            callers.send(Frame.command(Callsign.parse("N0OFF"), Callsign.parse("Q" + i + "A"), path, Bytes.of(0x3F)));
        }
        assertEquals("N0OFF>Q1000A,N1DIG-2* 1f", callers.next().toString());
        assertEquals(Relays.CAPACITY, wired.digi().counter("digipeater", "smart connections"));
    }
}

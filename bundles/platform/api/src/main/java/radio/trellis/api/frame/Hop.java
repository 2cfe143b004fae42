package radio.trellis.api.frame;

import java.util.List;
import radio.trellis.api.common.Callsign;

/** A digipeater in a frame's path, and whether it has repeated the frame yet (the H bit). */
public record Hop(Callsign call, boolean repeated) {
    public static List<Hop> unused(List<Callsign> calls) {
        return calls.stream().map(call -> new Hop(call, false)).toList();
    }
}

package radio.trellis.rose.internal.wire;

import java.util.List;
import radio.trellis.api.common.Callsign;

/**
 * One end of a call.
 *
 * @param digipeaters those between the station and its switch, in the order that the caller's frames pass them
 */
public record Party(RoseAddress address, Callsign call, List<Callsign> digipeaters) {
    public Party {
        digipeaters = List.copyOf(digipeaters);
    }

    public Party(RoseAddress address, Callsign call) {
        this(address, call, List.of());
    }

    @Override
    public String toString() {
        return address + "/" + call;
    }
}

package radio.trellis.netrom.internal.transport;

import radio.trellis.api.common.Callsign;
import radio.trellis.api.service.State;

/**
 * Who a circuit is between.
 *
 * @param number our index and id for it
 * @param local the node or application here
 * @param remote the far node, to which its packets go
 */
record Ends(int number, Callsign local, Callsign remote, Callsign user, boolean incoming) {
    static Ends restore(State state) {
        return new Ends(
                state.getInt("number"),
                state.getCallsign("local"),
                state.getCallsign("remote"),
                state.getCallsign("user"),
                state.getBoolean("incoming"));
    }

    State save() {
        return State.part()
                .put("number", number)
                .put("local", local)
                .put("remote", remote)
                .put("user", user)
                .put("incoming", incoming);
    }
}

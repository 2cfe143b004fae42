package radio.trellis.digipeater.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.service.State;

/**
 * A station's request, sent via this node, to connect or to negotiate; and the addresses that it leads to.
 *
 * @param heard the frame as it arrived on the port {@code entry}
 * @param onward the frame as a plain digipeater would send it on the port {@code exit}
 */
record Call(String entry, String exit, Frame heard, Frame onward) {
    static final String AX25 = "ax25";

    /** The frames from one station to another that are heard on one port. */
    record Flow(String port, Callsign source, Callsign destination) {
        static Flow of(String port, Frame frame) {
            return new Flow(port, frame.source(), frame.destination());
        }
    }

    static Call of(Crossing crossing) {
        return new Call(crossing.entry().name(), crossing.exit().name(), crossing.heard(), crossing.onward());
    }

    static Call restore(State saved) {
        try {
            return new Call(
                    saved.getString("entry"),
                    saved.getString("exit"),
                    Frame.decode(saved.getBytes("heard")),
                    Frame.decode(saved.getBytes("onward")));
        } catch (MalformedException e) {
            throw new IllegalStateException("the saved state holds a damaged frame", e);
        }
    }

    Callsign caller() {
        return heard.source();
    }

    Callsign called() {
        return heard.destination();
    }

    Flow fromCaller() {
        return Flow.of(entry, heard);
    }

    Flow fromDestination() {
        return new Flow(exit, called(), caller());
    }

    /** Calls the destination as the caller, with this node's hop and those before it marked as used. */
    Address direct() {
        return link(exit, caller(), called(), onward.path());
    }

    Address tunnel() {
        return Address.of("netrom", called().toString()).with(Address.FROM, caller());
    }

    /** Has AX.25 answer the caller's frame as the destination. */
    Address answer() {
        return link(entry, called(), caller(), wayBack())
                .with("answer", heard.body().toHex());
    }

    Frame refusal() {
        return Frame.response(
                caller(),
                called(),
                wayBack(),
                Control.unnumbered(FrameType.DM, true).encode(false));
    }

    State save() {
        return State.part()
                .put("entry", entry)
                .put("exit", exit)
                .put("heard", heard.encode())
                .put("onward", onward.encode());
    }

    /** The path of an answer as it leaves this node, having seemingly come through every hop beyond. */
    private List<Hop> wayBack() {
        List<Hop> path = new ArrayList<>();
        for (int i = heard.path().size() - 1; i >= 0; i--) {
            path.add(new Hop(heard.path().get(i).call(), i >= heard.nextHop()));
        }
        return path;
    }

    private static Address link(String port, Callsign from, Callsign to, List<Hop> path) {
        String via = path.stream()
                .map(hop -> hop.call() + (hop.repeated() ? "*" : ""))
                .collect(Collectors.joining(","));
        return Address.of(AX25, port + "/" + to).with(Address.FROM, from).with("via", via);
    }
}

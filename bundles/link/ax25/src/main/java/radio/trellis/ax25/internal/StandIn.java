package radio.trellis.ax25.internal;

import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Port;

/**
 * Answers a frame on behalf of another station, for a digipeater that acknowledges hop by hop. It dials the frame's
 * sender from the frame's destination, with the option {@code answer} holding the frame's body in hexadecimal:
 * {@code ax25:vhf/N0USR?from=N0BBS&via=N0NOD-1*&answer=3f}.
 *
 * <p>SABM or SABME opens the connection with UA, or refuses it with DM. XID is answered, and the connection closed.
 */
final class StandIn {
    private static final String ANSWER = "answer";

    private final Links links;
    private final Reception reception;

    StandIn(Links links, Reception reception) {
        this.links = links;
        this.reception = reception;
    }

    static boolean isAskedFor(Circuit circuit) {
        return circuit.peer().option(ANSWER).isPresent();
    }

    void answer(Circuit circuit) {
        Port port = Dialling.port(links.scope().ports(), circuit.peer());
        Route route =
                Dialling.route(port, circuit.local().callsign(), circuit.peer().without(ANSWER));
        Bytes body = Bytes.hex(circuit.peer().option(ANSWER).orElseThrow());
        try {
            answer(
                    circuit,
                    port,
                    route,
                    Received.of(Frame.command(route.local(), route.remote(), List.of(), body), false));
        } catch (MalformedException e) {
            links.badInput(route, e);
            circuit.close(CloseReason.failed(String.valueOf(e.getMessage())));
        }
    }

    private void answer(Circuit circuit, Port port, Route route, Received frame) throws MalformedException {

        boolean isCall = frame.isCall();
        Link old = links.find(route.key());
        if (old != null && isCall && old.route().standsIn() && !old.route().equals(route)) {
            old.endForAnotherPath();
        } else if (old != null) {
            circuit.close(CloseReason.refused(route.local() + " is already connected to " + route.remote()));
            return;
        }
        if (frame.type() == FrameType.XID && links.settings(route.port()).allowsV22(route.remote())) {
            reception.negotiate(port, route, frame);
            circuit.close();
        } else if (!isCall || !reception.accept(port, route, frame, link -> join(link, circuit))) {
            links.transmitter(port).notice(route.response(frame.answer(FrameType.DM, Bytes.EMPTY)));
            circuit.close(CloseReason.refused(frame.type() + " from " + route.remote() + " was answered with DM"));
        }
    }

    private static boolean join(Link link, Circuit circuit) {
        link.sessions().join(circuit, Pid.TEXT);
        return true;
    }
}

package radio.trellis.ax25.internal;

import java.util.function.Predicate;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Switchboard;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Port;

/** Answers frames that belong to no link: calls, XID, TEST, and strays. It is silent for callsigns that are not ours. */
final class Reception {
    private final Links links;

    Reception(Links links) {
        this.links = links;
    }

    /** Returns whether the frame was for this node. */
    boolean received(Port port, Route route, Received frame) throws MalformedException {
        if (!frame.command()) {
            return false;
        }
        boolean plain = links.switchboard().isListening(route.localAddress(Pid.TEXT));
        boolean served = plain || listensForSomePid(route);
        if (!served && !links.stations().hadLink(route)) {
            return false;
        }
        FrameType type = frame.type();
        Transmitter transmitter = links.transmitter(port);
        LinkSettings settings = links.settings(route.port());
        if (served
                && frame.isCall()
                && accept(
                        port,
                        route,
                        frame,
                        link -> !plain || link.sessions().offer(Pid.TEXT).isPresent())) {
            return true;
        }
        if (served && type == FrameType.TEST) {
            echo(port, route, frame);
        } else if (served && type == FrameType.XID && settings.allowsV22(route.remote())) {
            // Quirk: LinBPQ repeats XID and never connects unless it gets an answer, link or no link.
            negotiate(port, route, frame);
        } else if (!type.isUnnumbered()) {
            // With no link the modulus is unknown, and with it where the poll bit is. Any command is told the truth.
            transmitter.notice(
                    route.response(Control.unnumbered(FrameType.DM, true).encode(false)));
        } else if (served || type == FrameType.DISC) {
            transmitter.notice(route.response(frame.answer(FrameType.DM, Bytes.EMPTY)));
        }
        return true;
    }

    void negotiate(Port port, Route route, Received frame) throws MalformedException {
        Xid theirs = Xid.decode(frame.rest(), false);
        Terms terms = Terms.assumed(theirs.extended()).agree(theirs, links.settings(route.port()));
        links.stations().agreed(route, terms, links.now());
        links.transmitter(port)
                .notice(route.response(frame.answer(
                        FrameType.XID,
                        terms.answer(theirs, links.settings(route.port())).encode(false))));
    }

    /** Answers TEST. Data that is too long to send back is left out, as the specification says. */
    void echo(Port port, Route route, Received test) {
        if (test.command()) {
            Bytes data = test.rest().length() <= Terms.STANDARD_INFORMATION ? test.rest() : Bytes.EMPTY;
            links.transmitter(port).notice(route.response(test.answer(FrameType.TEST, data)));
        }
    }

    /** Answers a call with UA, if {@code attach} finds the new link an application. */
    boolean accept(Port port, Route route, Received frame, Predicate<Link> attach) {
        boolean extended = frame.type() == FrameType.SABME;
        if (extended && !links.settings(route.port()).allowsV22(route.remote())) {
            return false;
        }
        if (links.isFull()) {
            links.count("calls refused");
            return false;
        }
        Link link = links.open(port, route, links.stations().takeTerms(route, extended, links.now()), true);
        if (!attach.test(link)) {
            links.count("calls refused");
            link.end(CloseReason.refused("the node is full"));
            return false;
        }
        if (extended) {
            links.stations().connected(route, true, false, links.now());
        }
        links.count("calls answered");
        link.transmitter().notice(route.response(frame.answer(FrameType.UA, Bytes.EMPTY)));
        link.update();
        return true;
    }

    private boolean listensForSomePid(Route route) {
        Switchboard switchboard = links.switchboard();
        return switchboard.listening().stream()
                .flatMap(address -> address.option(Route.PID).stream())
                .anyMatch(pid ->
                        switchboard.isListening(route.localAddress(Pid.TEXT).with(Route.PID, pid)));
    }
}

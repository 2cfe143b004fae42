package radio.trellis.ax25.internal;

import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortListener;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;

/** AX.25 connected mode, as the switchboard's network {@code ax25}. It runs as an engine. */
public final class Ax25Network implements Service {
    private static final int STATE_VERSION = 1;

    private final Links links;
    private final Reception reception;

    public Ax25Network(Scope scope, Ax25Settings settings) {
        this.links = new Links(scope, settings);
        this.reception = new Reception(links);
        scope.inherited(STATE_VERSION).ifPresent(links::restore);
        StandIn standIn = new StandIn(links, reception);
        scope.switchboard().provide(Route.SCHEME, circuit -> {
            if (StandIn.isAskedFor(circuit)) {
                standIn.answer(circuit);
            } else {
                links.dial(circuit);
            }
        });
        // First, so that no digipeater repeats a frame whose last hops this node stands in for.
        scope.ports().subscribeFirst(new PortListener() {
            @Override
            public void received(Packet packet) {
                packet.frame().ifPresent(frame -> heard(packet, frame));
            }

            @Override
            public void changed(Port port) {
                if (scope.ports().find(port.name()).filter(port::equals).isEmpty()) {
                    links.portRemoved(port.name());
                }
            }
        });
    }

    @Override
    public State save() {
        State state = State.version(STATE_VERSION);
        links.save(state);
        return state;
    }

    private void heard(Packet packet, Frame frame) {
        Port port = packet.port();
        Transmitter transmitter = links.transmitter(port);
        FrameType type = FrameType.of(frame.body().at(0));
        transmitter.heard(packet, type == FrameType.I);
        if (type == FrameType.UI) {
            return;
        }
        Link link = links.find(new Route.Key(port.name(), frame.destination(), frame.source()));
        boolean arrived = (link != null && link.route().standsIn())
                ? link.route().endsHere(frame) && packet.claim()
                : frame.nextHop() < 0;
        try {
            boolean ours = arrived && take(port, link, frame, type);
            if (!ours
                    && link == null
                    && links.find(new Route.Key(port.name(), frame.source(), frame.destination())) == null) {
                transmitter.heardOthers();
            }
        } catch (MalformedException e) {
            links.badInput(Route.answering(port, frame), e);
        }
    }

    private boolean take(Port port, @Nullable Link link, Frame frame, FrameType type) throws MalformedException {
        if (link != null && type == FrameType.TEST) {
            Received test = Received.of(frame, false);
            if (test.command()) {
                link.transmitter().notice(link.route().response(test.answer(FrameType.TEST, test.rest())));
            }
            return true;
        }
        return (link != null && link.received(Received.of(frame, link.terms().extended())))
                || reception.received(port, Route.answering(port, frame), Received.of(frame, false));
    }
}

package radio.trellis.ax25.internal;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortListener;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;

/** AX.25 connected mode, as the switchboard's network {@code ax25}. It runs as an engine. */
public final class Ax25Network implements Service {
    private static final int STATE_VERSION = 1;

    private final Links links;
    private final Reception reception;
    private final Probes probes;

    public Ax25Network(Scope scope, Ax25Settings settings) {
        this.links = new Links(scope, settings);
        this.reception = new Reception(links);
        this.probes = new Probes(links);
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
                if (packet.frame().isPresent()) {
                    heard(packet, packet.frame().get());
                }
            }

            @Override
            public void changed(Port port) {
                if (scope.ports().find(port.name()).filter(port::equals).isEmpty()) {
                    links.portRemoved(port.name());
                }
            }
        });
    }

    public Table links() {
        return LinkTable.of(links.all(), links.now());
    }

    /** Disconnects every link to {@code CALL} or {@code PORT/CALL}, and says what was done. */
    public String disconnect(String station) {
        Address address = Dialling.typed(station);
        Callsign remote = Dialling.station(address);
        Optional<String> port = address.place()
                .map(name -> Dialling.named(links.scope().ports(), name).name());
        List<Link> found = links.all().stream()
                .filter(link -> link.route().remote().equals(remote)
                        && port.map(link.route().port()::equals).orElse(true))
                .toList();
        if (found.isEmpty()) {
            throw new IllegalArgumentException("there is no link to " + address.target() + "; see ax25:links");
        }
        found.forEach(link -> link.disconnect(new CloseReason(CloseReason.Kind.NORMAL, "disconnected by the sysop")));
        return found.stream()
                .map(link -> "Disconnecting " + link.route().port() + "/" + remote + " from "
                        + link.route().local())
                .collect(Collectors.joining("\n"));
    }

    /** Sends a TEST frame. The result says how it was answered, and fails if it was not. */
    public CompletableFuture<String> test(String station, int length) {
        return probes.send(Dialling.typed(station), length);
    }

    @Override
    public State save() {
        State state = State.version(STATE_VERSION);
        links.save(state);
        return state;
    }

    @Override
    public void stop() {
        probes.abandon();
    }

    private void heard(Packet packet, Frame frame) {
        Port port = packet.port();
        Transmitter transmitter = links.transmitter(port);
        FrameType type = FrameType.of(frame.body().at(0));
        transmitter.occupancy().heard(frame, packet.bytes().length());
        if (type == FrameType.UI) {
            return;
        }
        Route.Key key = new Route.Key(port.name(), frame.destination(), frame.source());
        Link link = links.find(key);
        boolean arrived = (link != null && link.route().standsIn())
                ? link.route().endsHere(frame) && packet.claim()
                : frame.nextHop() < 0;
        try {
            boolean ours = arrived && take(port, key, link, frame);
            if (ours) {
                transmitter.heardFrom(frame, link);
            } else if (link == null
                    && links.find(new Route.Key(port.name(), frame.source(), frame.destination())) == null) {
                transmitter.overheard(frame);
            }
        } catch (MalformedException e) {
            links.badInput(Route.answering(port, frame), e);
        }
    }

    private boolean take(Port port, Route.Key key, @Nullable Link link, Frame frame) throws MalformedException {
        Received received = Received.of(frame, link != null && link.terms().extended());
        if (probes.answered(key, received)) {
            return true;
        }
        if (received.type() == FrameType.TEST && link != null) {
            reception.echo(port, Route.answering(port, frame), received);
            return true;
        }
        if (link != null && isCallByAnotherPath(link, received, frame)) {
            link.endForAnotherPath();
            return reception.received(port, Route.answering(port, frame), received);
        }
        return (link != null && link.received(received))
                || reception.received(port, Route.answering(port, frame), received);
    }

    private static boolean isCallByAnotherPath(Link link, Received received, Frame frame) {
        return received.isCall()
                && link.isIncoming()
                && link.phase() != Phase.RELEASING
                && !link.route().standsIn()
                && !link.route().equals(Route.answering(link.transmitter().port(), frame));
    }
}

package radio.trellis.rose.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Reset;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.rose.internal.RoseSettings;
import radio.trellis.rose.internal.wire.Mode;
import radio.trellis.rose.internal.wire.Party;
import radio.trellis.rose.internal.wire.RoseAddress;
import radio.trellis.rose.internal.wire.UserPath;

/**
 * Carries UI frames to the switch that their path names. Each goes as one message, in an ordinary call to the station
 * {@code DGRAM} there, so any switch on the way can carry it.
 */
final class Datagrams {
    static final Callsign SERVICE = Callsign.parse("DGRAM");
    private static final int MAX_CIRCUITS = 256;

    private final Calls calls;
    private final Scope scope;
    private final List<Carrier> carriers = new ArrayList<>();

    Datagrams(Calls calls) {
        this.calls = calls;
        this.scope = calls.scope();
        scope.switchboard().listen(Reset.askAt(Address.of(ApplicationLeg.SCHEME, SERVICE.toString())), this::accept);
    }

    /** Sends a user's frame, whose path holds an address, without the switch and the address in it. */
    void carry(Frame frame, UserPath path) {
        RoseAddress to = path.address().orElseThrow();
        List<Hop> rest = new ArrayList<>(frame.path().subList(0, path.access().size()));
        rest.addAll(Hop.unused(path.egress()));
        Frame inner = frame.withPath(rest);
        if (to.equals(calls.settings().address())) {
            transmit(to, inner);
            return;
        }
        Optional<Carrier> carrier = carriers.stream()
                .filter(open -> open.far.equals(to))
                .findFirst()
                .or(() -> dial(to));
        if (carrier.isPresent() && carrier.get().send(inner)) {
            calls.count("datagrams sent");
        } else {
            calls.count("datagrams dropped");
        }
    }

    void save(State state) {
        state.put("carriers", carriers, Carrier::save);
    }

    void restore(State saved) {
        for (State part : saved.getList("carriers")) {
            scope.switchboard().reclaim(part.getLong("connection")).ifPresent(connection -> {
                Carrier carrier = new Carrier(new RoseAddress(part.getString("far")), connection);
                part.restore("idle", carrier.idle);
                connection.handleWith(carrier);
                carriers.add(carrier);
            });
        }
    }

    private Optional<Carrier> dial(RoseAddress to) {
        if (carriers.size() >= MAX_CIRCUITS) {
            return Optional.empty();
        }
        Address address = Reset.askAt(ApplicationLeg.address(new Party(to, SERVICE)))
                .with(Address.FROM, calls.settings().call());
        Connection connection = scope.switchboard().dial(address, message -> {});
        Carrier carrier = new Carrier(to, connection);
        connection.handleWith(carrier);
        carriers.add(carrier);
        return Optional.of(carrier);
    }

    private ConnectionHandler accept(Connection connection) {
        if (carriers.size() >= MAX_CIRCUITS) {
            connection.abort(CloseReason.refused("too many circuits for datagrams"));
            return message -> {};
        }
        Carrier carrier = new Carrier(new RoseAddress(connection.peer().place().orElseThrow()), connection);
        carrier.idle.start(calls.settings().datagramIdle());
        carriers.add(carrier);
        return carrier;
    }

    /** On the port where its next station was heard, or else on every user port. */
    private void transmit(RoseAddress from, Frame inner) {
        RoseSettings settings = calls.settings();
        List<Callsign> all = inner.path().stream().map(Hop::call).toList();
        List<Callsign> access = inner.repeatedBy();
        Party called = new Party(settings.address(), inner.destination(), all.subList(access.size(), all.size()));
        Optional<List<Hop>> path =
                UserPath.out(new Party(from, inner.source(), access), settings.exitCall(Mode.IP), called);
        boolean sent = false;
        if (path.isPresent()) {
            for (Port port : calls.exits().whereHeard(called).map(List::of).orElseGet(calls.exits()::userPorts)) {
                sent |= port.transmit(inner.withPath(path.get()));
            }
        }
        calls.count(sent ? "datagrams delivered" : "datagrams dropped");
    }

    /** One circuit, which serves both directions. */
    private final class Carrier implements ConnectionHandler {
        private final RoseAddress far;
        private final Connection connection;
        private final Timer idle = scope.timer(this::close);

        Carrier(RoseAddress far, Connection connection) {
            this.far = far;
            this.connection = connection;
        }

        boolean send(Frame frame) {
            boolean room = connection.isWritable();
            if (room) {
                connection.send(Message.stream(frame.encode()));
            }
            idle.start(calls.settings().datagramIdle());
            return room;
        }

        @Override
        public void received(Message message) {
            idle.start(calls.settings().datagramIdle());
            try {
                Frame frame = Frame.decode(message.bytes());
                if (!frame.isUi()) {
                    throw new MalformedException("not a UI frame");
                }
                transmit(far, frame);
            } catch (MalformedException e) {
                scope.badInput("a datagram from " + far + ": " + e.getMessage());
            }
        }

        @Override
        public void closed(CloseReason reason) {
            idle.cancel();
            carriers.remove(this);
        }

        State save() {
            return State.part()
                    .put("far", far.digits())
                    .put("connection", connection.id())
                    .put("idle", idle);
        }

        private void close() {
            carriers.remove(this);
            connection.close();
        }
    }
}

package radio.trellis.dstar.internal.reflector;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.dstar.internal.control.Directory;
import radio.trellis.dstar.internal.control.Location;
import radio.trellis.dstar.internal.stream.Floor;
import radio.trellis.dstar.internal.stream.Held;
import radio.trellis.dstar.internal.stream.Sink;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Header;

/** Centralised mode: sends each transmission where its header says, and learns from it where the station is. */
final class Relay {
    private final Scope scope;
    private final UdpSocket socket;
    private final Seats seats;
    private final Registry registry;
    private final Counter unroutable;
    private final Map<Character, Floor> floors = new HashMap<>();

    Relay(Scope scope, UdpSocket socket, Seats seats, Registry registry) {
        this.scope = scope;
        this.socket = socket;
        this.seats = seats;
        this.registry = registry;
        this.unroutable = scope.counter("calls with no route");
    }

    Sink fromGateway(Seat seat, Location origin, int id, Header header) {
        registry.heard(header.myCall(), origin);
        if (!header.urCall().equals(Calls.CQ)) {
            return Directory.keyFor(header.urCall())
                    .map(key -> route(key, origin.address(), id, header))
                    .orElse(Sink.NONE);
        }
        Character room = seat.rooms.get(Calls.module(origin.repeater()));
        return room == null
                ? Sink.NONE
                : floors.computeIfAbsent(room, unused -> new Floor(scope))
                        .request(() -> toRoom(room, origin, id, header));
    }

    Sink fromPeer(InetSocketAddress source, int id, Header header) {
        return Calls.isStation(header.rpt2())
                ? route(Directory.REPEATER + header.rpt2(), source, id, header)
                : Sink.NONE;
    }

    private Sink route(String key, InetSocketAddress source, int id, Header header) {
        Held held = new Held();
        registry.find(key, found -> {
            Optional<Location> onward =
                    found.filter(to -> seats.locate(to.repeater()).isPresent()
                            ? !to.repeater().equals(header.rpt1())
                            : !to.address().equals(source));
            if (onward.isEmpty()) {
                unroutable.increment();
            }
            held.release(onward.map(to -> deliver(to, id, header)).orElse(Sink.NONE));
        });
        return held;
    }

    private Sink toRoom(char room, Location origin, int id, Header header) {
        List<Sink> sinks = new ArrayList<>();
        for (Seat seat : seats.all()) {
            seat.rooms.forEach((module, joined) -> seat.locate(Calls.field(seat.member.call(), module))
                    .filter(to -> joined == room && !to.equals(origin))
                    .ifPresent(to -> sinks.add(deliver(to, id, header))));
        }
        return voice -> sinks.forEach(sink -> sink.frame(voice));
    }

    /** Two modules of one gateway may get the same transmission, so each gets an id of its own, never 0. */
    private Sink deliver(Location to, int id, Header header) {
        int onwardId = seats.locate(to.repeater()).isPresent() ? (id + Calls.module(to.repeater())) % 0xFFFF + 1 : id;
        return Sink.g2(socket, to.address(), onwardId, header.towards(to.repeater()));
    }
}

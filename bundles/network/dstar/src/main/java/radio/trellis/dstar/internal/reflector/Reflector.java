package radio.trellis.dstar.internal.reflector;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.api.text.Table;
import radio.trellis.dstar.internal.control.ControlClient;
import radio.trellis.dstar.internal.control.Directory;
import radio.trellis.dstar.internal.control.Line;
import radio.trellis.dstar.internal.control.Location;
import radio.trellis.dstar.internal.control.ServerKey;
import radio.trellis.dstar.internal.stream.LastHeard;
import radio.trellis.dstar.internal.stream.Reporting;
import radio.trellis.dstar.internal.stream.Sink;
import radio.trellis.dstar.internal.stream.Streams;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Dsvt;
import radio.trellis.dstar.internal.wire.Header;

/** The open reflector: a directory for its gateways and, in centralised mode, their relay too. */
public final class Reflector implements Reporting {
    private static final int STATE_VERSION = 1;

    private final Scope scope;
    private final ReflectorSettings settings;
    private final UdpSocket socket;
    private final Seats seats;
    private final Registry registry;
    private final Relay relay;
    private final Streams streams;
    private final LastHeard heard;
    private final List<Dialled> dialled = new ArrayList<>();
    private Set<String> blocked = Set.of();

    public Reflector(
            Scope scope, ReflectorSettings settings, ServerKey key, List<Member> members, Set<String> blocked) {
        this.scope = scope;
        this.settings = settings;
        this.heard = new LastHeard(scope);
        this.socket = scope.bindUdp(settings.listen(), this::received);
        this.seats = new Seats(scope, settings, key, new Members());
        this.registry = new Registry(scope, settings.relays(), seats, this::peers);
        this.relay = new Relay(scope, socket, seats, registry);
        this.streams = new Streams(scope, this::route);
        settings.peers().forEach(peer -> dialled.add(new Dialled(peer)));
        Optional<State> saved = scope.inherited(STATE_VERSION);
        saved.ifPresent(state -> {
            heard.restore(state.getPart("heard"));
            seats.restore(state.getPart("seats"));
            registry.restore(state.getPart("registry"));
            state.getList("peers").forEach(old -> dialled.forEach(peer -> peer.client.restore(old)));
        });
        admit(members, blocked);
        saved.ifPresent(state -> streams.restore(state.getPart("streams")));
    }

    /** Changes who is enrolled and who is blocked, and disturbs nobody else. */
    public void admit(List<Member> members, Set<String> nowBlocked) {
        blocked = nowBlocked;
        seats.enrol(members.stream()
                .filter(member -> !blocked.contains(member.call()))
                .toList());
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION)
                .put("heard", heard.save())
                .put("seats", seats.save())
                .put("registry", registry.save())
                .put("streams", streams.save())
                .put("peers", dialled, peer -> peer.client.save());
    }

    @Override
    public void links(Table table) {
        for (Seat seat : seats.all()) {
            String rooms = seat.rooms.entrySet().stream()
                    .map(room -> room.getKey() + " in " + room.getValue())
                    .collect(Collectors.joining(", "));
            table.add(
                    scope.name(),
                    rooms,
                    (seat.member.call() + " " + seat.modules).strip(),
                    "TLS",
                    seat.address().map(Addresses::format).orElse(""),
                    seat.lines == null ? "away" : seat.proven ? "registered" : "unproven");
        }
        dialled.forEach(peer -> table.add(
                scope.name(), "", peer.name, "TLS", peer.endpoint, peer.client.isUp() ? "federated" : peer.problem));
    }

    @Override
    public LastHeard heard() {
        return heard;
    }

    @Override
    public void directory(Table table) {
        registry.list(table);
    }

    private List<Neighbour> peers() {
        return Stream.<Neighbour>concat(
                        dialled.stream(), seats.all().stream().filter(seat -> seat.member.isReflector()))
                .toList();
    }

    private void received(Bytes datagram, InetSocketAddress from) {
        if (datagram.startsWith(ControlClient.PROBE)) {
            if (!seats.probed(datagram.slice(ControlClient.PROBE.length()).toLatin1(), from)) {
                scope.counter(Streams.STRANGERS).increment();
            }
        } else if (settings.relays() && (seats.at(from).isPresent() || isDialled(from))) {
            try {
                streams.accept(from, Dsvt.decode(datagram));
            } catch (MalformedException e) {
                scope.badInput(Addresses.format(from) + " sent " + e.getMessage());
            }
        } else {
            scope.counter(Streams.STRANGERS).increment();
        }
    }

    private boolean isDialled(InetSocketAddress address) {
        return dialled.stream().anyMatch(peer -> peer.address().equals(Optional.of(address)));
    }

    private Sink route(InetSocketAddress source, int id, Header header) {
        Optional<Seat> seat = seats.at(source);
        if (blocked.contains(Calls.base(header.myCall()))) {
            scope.counter("transmissions blocked").increment();
            return Sink.NONE;
        }
        if (seat.map(known -> known.member.isReflector()).orElse(isDialled(source))) {
            heard.add(header, "another reflector");
            return relay.fromPeer(source, id, header);
        }
        Optional<Location> origin = seat.flatMap(known -> known.locate(header.rpt1()));
        if (origin.isEmpty()) {
            scope.badInput(Addresses.format(source) + " sent a transmission from a repeater that is not its own");
            return Sink.NONE;
        }
        heard.add(header, header.rpt1());
        return relay.fromGateway(seat.orElseThrow(), origin.get(), id, header);
    }

    private final class Members implements Seats.Listener {
        @Override
        public void line(Seat seat, Line line) {
            if (seat.member.isReflector()) {
                registry.fromPeer(seat, line);
                return;
            }
            switch (line.verb()) {
                case "QUERY" -> answer(seat, line.id(), line.key());
                case "HEARD" -> learn(seat, line.field(1), line.field(2));
                case "JOIN" -> join(seat, line.word(1).charAt(0), line.word(2).charAt(0));
                default -> {}
            }
        }

        @Override
        public void registered(Seat seat, boolean moved) {
            if (seat.member.isReflector()) {
                registry.peerJoined();
            } else if (moved) {
                seat.repeaters().forEach(repeater -> seat.locate(repeater).ifPresent(registry::moved));
            }
        }

        @Override
        public void withdrawn(String repeater) {
            registry.withdraw(Directory.REPEATER + repeater);
        }

        private void answer(Seat seat, String id, String key) {
            Consumer<Optional<Location>> reply = found -> seat.send(
                    found.map(location -> location.line("FOUND", id, key)).orElse(Line.of("UNKNOWN", id, key)));
            if (blocked.contains(Calls.base(key))) {
                reply.accept(Optional.empty());
            } else {
                registry.find(key, reply);
            }
        }

        private void learn(Seat seat, String station, String repeater) {
            if (!seat.repeaters().contains(repeater)) {
                scope.badInput(seat.member.call() + " reported a station on a repeater that is not its own");
            } else if (!blocked.contains(Calls.base(station))) {
                heard.add(Header.of(repeater, repeater, "", station, ""), repeater);
                seat.locate(repeater).ifPresent(location -> registry.heard(station, location));
            }
        }

        private void join(Seat seat, char module, char room) {
            boolean joined = settings.relays() && settings.rooms().contains(room) && seat.modules.indexOf(module) >= 0;
            if (joined) {
                seat.rooms.put(module, room);
            } else {
                seat.rooms.remove(module);
            }
            seat.send(Line.of("JOINED", module, room, joined ? "yes" : "no"));
        }
    }

    private final class Dialled implements Neighbour, ControlClient.Listener {
        final Endpoint endpoint;
        final ControlClient client;
        String name = "";
        String problem = "connecting";

        Dialled(ReflectorSettings.Peer peer) {
            endpoint = peer.endpoint();
            Line login = Line.of(
                    "LOGIN", Line.VERSION, settings.call(), peer.ticket().secret(), settings.mode());
            client = new ControlClient(scope, endpoint, peer.ticket(), login, socket, this);
        }

        @Override
        public void send(Line line) {
            client.send(line);
        }

        @Override
        public Optional<InetSocketAddress> address() {
            return client.address();
        }

        @Override
        public void welcomed(String reflector, String mode) {
            name = reflector;
            registry.peerJoined();
            if (dialled.stream().allMatch(peer -> peer.client.isUp())) {
                scope.clearTrouble();
            }
        }

        @Override
        public void line(Line line) {
            registry.fromPeer(this, line);
        }

        @Override
        public void lost(String reason) {
            problem = reason;
        }

        @Override
        public void unreachable(String reason) {
            scope.reportTrouble("reflector " + reason);
        }
    }
}

package radio.trellis.dstar.internal.gateway;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.api.text.Table;
import radio.trellis.api.user.Throttle;
import radio.trellis.dstar.internal.control.ControlClient;
import radio.trellis.dstar.internal.control.Directory;
import radio.trellis.dstar.internal.control.Line;
import radio.trellis.dstar.internal.reflector.ReflectorSettings;
import radio.trellis.dstar.internal.stream.Held;
import radio.trellis.dstar.internal.stream.Sink;
import radio.trellis.dstar.internal.stream.Streams;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Dsvt;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.Piece;

/** The gateway as a member of an open reflector's network, in whichever mode the reflector announces. */
final class OpenNetwork implements ControlClient.Listener {
    private static final int MAX_UNREPORTED = 200;

    private final Scope scope;
    private final Site site;
    private final Endpoint endpoint;
    private final UdpSocket socket;
    private final ControlClient client;
    private final Lookups lookups;
    private final Streams streams;
    private final Throttle unknownCallers = new Throttle(10, Duration.ofSeconds(1));
    private final Throttle allUnknownCallers = new Throttle(50, Duration.ofMillis(100));
    /** For each module, the reflector and room that it asked for, as a callsign field. */
    private final Map<Character, String> rooms = new TreeMap<>();

    private final Map<String, String> unreported = new LinkedHashMap<>();
    private String reflector = "";
    private boolean centralised;
    private String state = "connecting";

    OpenNetwork(Scope scope, String call, GatewaySettings.Membership settings, Site site) {
        this.scope = scope;
        this.site = site;
        this.endpoint = settings.reflector();
        this.socket = scope.bindUdp(settings.voiceListen(), this::received);
        String modules = site.repeaters().stream()
                .map(repeater -> String.valueOf(repeater.module))
                .collect(Collectors.joining());
        Line login = Line.of("LOGIN", Line.VERSION, call, settings.ticket().secret(), modules);
        this.client = new ControlClient(scope, endpoint, settings.ticket(), login, socket, this);
        this.lookups = new Lookups(scope, client, settings.cacheTime());
        this.streams = new Streams(scope, this::route);
    }

    /** Whether a name is, or may turn out to be, the reflector's. */
    boolean mayOffer(String target) {
        return reflector.isEmpty() || reflector.equals(Calls.base(target));
    }

    void join(Repeater repeater, String target) {
        rooms.put(repeater.module, target);
        if (client.isUp()) {
            askForRoom(repeater);
        }
    }

    void leave(Repeater repeater) {
        if (rooms.remove(repeater.module) != null) {
            askForRoom(repeater);
        }
    }

    /** Tells the directory where a station is, now or when the reflector is back. */
    void report(Header header) {
        if (state.equals("registered")) {
            client.send(Line.of("HEARD", header.myCall(), header.rpt1()));
        } else if (unreported.size() < MAX_UNREPORTED) {
            unreported.put(header.myCall(), header.rpt1());
        }
    }

    Sink transmit(Repeater from, int id, Header header) {
        if (centralised) {
            boolean wanted = !header.urCall().equals(Calls.CQ) || rooms.containsKey(from.module);
            return client.address()
                    .filter(unused -> wanted)
                    .map(to -> Sink.g2(socket, to, id, header))
                    .orElse(Sink.NONE);
        }
        Optional<String> key = Directory.keyFor(header.urCall());
        if (header.urCall().equals(Calls.CQ) || key.isEmpty()) {
            return Sink.NONE;
        }
        Held held = new Held();
        lookups.find(key.get(), found -> {
            if (found.isEmpty()) {
                scope.counter("calls with no route").increment();
            }
            held.release(found.map(to -> site.find(to.repeater()).isPresent()
                            ? site.deliver(to.repeater(), id, header, from.call)
                            : Sink.g2(socket, to.address(), id, header.towards(to.repeater())))
                    .orElse(Sink.NONE));
        });
        return held;
    }

    @Override
    public void welcomed(String name, String mode) {
        reflector = name;
        centralised = mode.equals(ReflectorSettings.CENTRALISED);
        state = "voice address unproven";
        lookups.distrust();
        scope.clearTrouble();
        site.repeaters().forEach(this::askForRoom);
    }

    @Override
    public void line(Line line) {
        switch (line.verb()) {
            case "JOINED" ->
                joined(
                        line.word(1).charAt(0),
                        line.word(2).charAt(0),
                        line.word(3).equals("yes"));
            case "REGISTERED" -> {
                state = "registered";
                unreported.forEach((station, repeater) -> client.send(Line.of("HEARD", station, repeater)));
                unreported.clear();
            }
            default -> lookups.line(line);
        }
    }

    @Override
    public void lost(String reason) {
        state = reason;
    }

    @Override
    public void unreachable(String reason) {
        scope.reportTrouble("reflector " + reason);
    }

    void list(Table table) {
        table.add(scope.name(), "", reflector, "TLS", endpoint, state);
        rooms.forEach((module, room) ->
                table.add(scope.name(), module, room, "room", endpoint, client.isUp() ? "linked out" : "linking"));
    }

    void directory(Table table) {
        lookups.cache.list(scope.name(), table);
    }

    State save() {
        State saved = State.part()
                .put("client", client.save())
                .put("cache", lookups.cache.save())
                .put("streams", streams.save())
                .put("reflector", reflector)
                .put("centralised", centralised)
                .put(
                        "unreported",
                        unreported.entrySet(),
                        entry -> State.part().put("station", entry.getKey()).put("repeater", entry.getValue()));
        rooms.forEach((module, room) -> saved.put("room " + module, room));
        return saved;
    }

    void restore(State saved) {
        client.restore(saved.getPart("client"));
        lookups.cache.restore(saved.getPart("cache"));
        reflector = saved.getString("reflector");
        centralised = saved.getBoolean("centralised");
        saved.getList("unreported")
                .forEach(entry -> unreported.put(entry.getString("station"), entry.getString("repeater")));
        site.repeaters().stream()
                .filter(repeater -> saved.has("room " + repeater.module))
                .forEach(repeater -> rooms.put(repeater.module, saved.getString("room " + repeater.module)));
    }

    void restoreStreams(State saved) {
        streams.restore(saved.getPart("streams"));
    }

    private void askForRoom(Repeater repeater) {
        String room = rooms.get(repeater.module);
        if (room != null && !mayOffer(room)) {
            rooms.remove(repeater.module);
            repeater.showUnlinked(Calls.base(room) + " is unknown");
            room = null;
        }
        client.send(Line.of("JOIN", repeater.module, room == null ? Line.NOTHING : String.valueOf(Calls.module(room))));
    }

    private void joined(char module, char room, boolean accepted) {
        String target = Calls.field(reflector, room);
        for (Repeater repeater : site.repeaters()) {
            if (repeater.module == module && target.equals(rooms.get(module))) {
                if (accepted) {
                    repeater.showLink(target, true);
                } else {
                    rooms.remove(module);
                    repeater.showUnlinked("Refused by " + target);
                }
            }
        }
    }

    private void received(Bytes datagram, InetSocketAddress from) {
        try {
            Piece piece = Dsvt.decode(datagram);
            if (streams.has(from, piece.id())
                    || isVouchedFor(from)
                    || (!centralised && piece.header() != null && mayAskAbout(from))) {
                streams.accept(from, piece);
            } else {
                scope.counter(Streams.STRANGERS).increment();
            }
        } catch (MalformedException e) {
            scope.counter(Streams.STRANGERS).increment();
        }
    }

    /** Strangers must not use up the queries that the reflector allows this gateway. */
    private boolean mayAskAbout(InetSocketAddress source) {
        return unknownCallers.admit(Endpoint.of(source).host(), scope.now())
                && allUnknownCallers.admit("", scope.now());
    }

    private boolean isVouchedFor(InetSocketAddress source) {
        return centralised
                ? client.address().equals(Optional.of(source))
                : lookups.cached(Directory.ADDRESS + Addresses.format(source)).isPresent();
    }

    private Sink route(InetSocketAddress source, int id, Header header) {
        if (centralised) {
            return site.deliver(header.rpt2(), id, header, reflector);
        }
        Held held = new Held();
        lookups.find(Directory.ADDRESS + Addresses.format(source), found -> {
            Counter strangers = scope.counter(Streams.STRANGERS);
            if (found.isEmpty()) {
                strangers.increment();
            }
            held.release(found.map(caller -> site.deliver(header.rpt2(), id, header, Calls.base(caller.repeater())))
                    .orElse(voice -> strangers.increment()));
        });
        return held;
    }
}

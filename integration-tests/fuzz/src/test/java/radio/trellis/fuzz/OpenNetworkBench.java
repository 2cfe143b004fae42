package radio.trellis.fuzz;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Scope;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.dstar.internal.control.ControlClient;
import radio.trellis.dstar.internal.control.Line;
import radio.trellis.dstar.internal.control.ServerKey;
import radio.trellis.dstar.internal.control.Ticket;
import radio.trellis.dstar.internal.control.TlsLines;
import radio.trellis.dstar.internal.gateway.GatewaySettings;
import radio.trellis.dstar.internal.reflector.Member;
import radio.trellis.dstar.internal.reflector.Reflector;
import radio.trellis.dstar.internal.reflector.ReflectorSettings;

/** Gets past TLS and the login of D-STAR's open network, to say any lines to a reflector or to a gateway. */
final class OpenNetworkBench {
    private static final Endpoint REFLECTOR = DstarTarget.local(30100);
    private static final Endpoint SCRIPTED = DstarTarget.local(30101);
    private static final String MODE = "centralised";
    private static final String SECRET = Ticket.random();
    private static final Lazy<ServerKey> KEY = new Lazy<>(() -> {
        try (Bench scratch = new Bench()) {
            return ServerKey.load(scratch.folder().resolve("key"));
        }
    });

    private final Bench bench;
    private final Target target;
    private final Map<String, UdpSocket> voices = new HashMap<>();
    private final Lazy<?> reflector = new Lazy<>(this::startReflector);
    private final Lazy<ControlClient> member = new Lazy<>(() -> logIn("N0FAR", "B", 41000));
    private final Lazy<ControlClient> federated = new Lazy<>(() -> logIn("N0FED", MODE, 41001));
    private final Lazy<Deque<TlsLines>> gateway;

    OpenNetworkBench(Bench bench, Target target, Consumer<GatewaySettings.Membership> enrolGateway) {
        this.bench = bench;
        this.target = target;
        this.gateway = new Lazy<>(() -> awaitGateway(enrolGateway));
    }

    void fromMember(Bytes text) {
        lines(text).forEach(member.get()::send);
    }

    /** Voice from the member's registered address. */
    void voiceFromMember(Bytes datagram) {
        member.get();
        voices.get("N0FAR").send(datagram, new InetSocketAddress(REFLECTOR.host(), REFLECTOR.port()));
    }

    void fromFederatedReflector(Bytes text) {
        lines(text).forEach(federated.get()::send);
    }

    void toGateway(Bytes text) {
        lines(text).forEach(gateway.get().getLast()::send);
    }

    private static Stream<Line> lines(Bytes text) {
        return text.toLatin1().lines().limit(20).map(line -> new Line(List.of(line)));
    }

    private static Ticket ticket() {
        return new Ticket(KEY.get().fingerprint(), SECRET);
    }

    private Object startReflector() {
        ReflectorSettings settings =
                new ReflectorSettings("N0REF", REFLECTOR, MODE, Set.of('A'), Duration.ofHours(1), List.of());
        List<Member> members = List.of(
                Member.of("N0FAR", "B", Ticket.digest(SECRET)), Member.of("N0FED", "reflector", Ticket.digest(SECRET)));
        return bench.start("reflector", scope -> new Reflector(scope, settings, KEY.get(), members, Set.of()));
    }

    private ControlClient logIn(String call, String modules, int voicePort) {
        reflector.get();
        Scope scope = bench.world().node(call).scope();
        UdpSocket voice = scope.bindUdp(DstarTarget.local(voicePort), (datagram, from) -> {});
        voices.put(call, voice);
        ControlClient client = new ControlClient(
                scope,
                REFLECTOR,
                ticket(),
                Line.of("LOGIN", Line.VERSION, call, SECRET, modules),
                voice,
                new ControlClient.Listener() {
                    @Override
                    public void welcomed(String name, String mode) {}

                    @Override
                    public void line(Line line) {
                        target.reach("member answered", line.verb().equals("FOUND"));
                    }

                    @Override
                    public void lost(String reason) {}

                    @Override
                    public void unreachable(String reason) {}
                });
        bench.proceed();
        return client;
    }

    private Deque<TlsLines> awaitGateway(Consumer<GatewaySettings.Membership> enrol) {
        Deque<TlsLines> sessions = new ArrayDeque<>();
        Scope scope = bench.world().node("N0REF").scope();
        scope.switchboard().listen(Address.tcp(SCRIPTED), connection -> {
            sessions.add(new TlsLines(scope, connection, KEY.get().context(), false, new TlsLines.Listener() {
                @Override
                public void line(Line line) {
                    target.reach("gateway registered", line.verb().equals("PING"));
                }

                @Override
                public void ended(String reason) {}
            }));
            return sessions.getLast();
        });
        enrol.accept(new GatewaySettings.Membership(SCRIPTED, ticket(), DstarTarget.local(40000), Duration.ofHours(1)));
        bench.proceed();
        return sessions;
    }
}

package radio.trellis.dstar.internal.link;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.api.text.Table;
import radio.trellis.dstar.internal.stream.Floor;
import radio.trellis.dstar.internal.stream.LastHeard;
import radio.trellis.dstar.internal.stream.Reporting;
import radio.trellis.dstar.internal.stream.Sink;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Header;

/** A reflector for existing gateways, hotspots and dongles: each module is a room, whatever its members linked by. */
public final class LinkReflector implements Reporting {
    private static final int STATE_VERSION = 1;

    private final Scope scope;
    private final String call;
    private final LastHeard heard;
    private final Map<LinkProtocol, LinkServer> servers = new LinkedHashMap<>();
    private final Map<Character, Floor> floors = new HashMap<>();

    public LinkReflector(Scope scope, LinkServer.Rules rules, Map<LinkProtocol, Endpoint> listeners) {
        this.scope = scope;
        this.call = rules.call();
        this.heard = new LastHeard(scope);
        listeners.forEach((protocol, endpoint) -> {
            UdpSocket socket = scope.bindUdp(
                    endpoint,
                    (datagram, from) ->
                            Objects.requireNonNull(servers.get(protocol)).received(datagram, from));
            servers.put(protocol, new LinkServer(scope, protocol, rules, socket, this::open));
        });
        scope.inherited(STATE_VERSION).ifPresent(state -> {
            heard.restore(state.getPart("heard"));
            servers.values().forEach(server -> server.restoreLinks(state));
            servers.values().forEach(server -> server.restoreStreams(state));
        });
    }

    @Override
    public State save() {
        State state = State.version(STATE_VERSION).put("heard", heard.save());
        servers.values().forEach(server -> server.save(state));
        return state;
    }

    @Override
    public void links(Table table) {
        servers.values().forEach(server -> server.list(table));
    }

    @Override
    public LastHeard heard() {
        return heard;
    }

    private Sink open(char module, InetSocketAddress source, int id, Header header) {
        return floors.computeIfAbsent(module, unused -> new Floor(scope)).request(() -> {
            heard.add(header, Calls.field(call, module));
            return servers.values().stream()
                    .map(server -> server.broadcast(module, source, id, header))
                    .reduce(Sink.NONE, Sink::and);
        });
    }
}

package radio.trellis.dstar.internal.gateway;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.api.text.Table;
import radio.trellis.dstar.internal.link.DExtra;
import radio.trellis.dstar.internal.link.LinkServer;
import radio.trellis.dstar.internal.stream.Sink;
import radio.trellis.dstar.internal.stream.Streams;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Dsvt;
import radio.trellis.dstar.internal.wire.Header;

/** The gateway's DExtra socket: a link out for each module, and the gateways and dongles that link in. */
final class DextraLinks {
    private static final int MAX_LINKS_IN = 100;

    private final Scope scope;
    private final GatewaySettings settings;
    private final Site site;
    private final UdpSocket socket;
    private final LinkServer incoming;
    private final Streams fromUplinks;
    private final Map<Character, Uplink> uplinks = new TreeMap<>();

    DextraLinks(Scope scope, GatewaySettings settings, Site site) {
        this.scope = scope;
        this.settings = settings;
        this.site = site;
        this.socket = scope.bindUdp(settings.dextraListen(), this::received);
        LinkServer.Rules rules = new LinkServer.Rules(
                settings.call(), settings.repeaters().keySet(), settings.blocked(), MAX_LINKS_IN, settings.admits());
        this.incoming = new LinkServer(scope, new DExtra(), rules, socket, this::fromLinkedIn);
        this.fromUplinks = new Streams(scope, this::fromUplink);
    }

    boolean isLinked(Repeater repeater, String target) {
        Uplink uplink = uplinks.get(repeater.module);
        return uplink != null && uplink.target.equals(target);
    }

    /** Empty if the name is not among the hosts. */
    Optional<Uplink> link(Repeater repeater, String target) {
        return Optional.ofNullable(settings.hosts().get(Calls.base(target))).map(host -> {
            Uplink uplink = new Uplink(scope, socket, repeater, target, host);
            uplinks.put(repeater.module, uplink);
            return uplink;
        });
    }

    void unlink(Repeater repeater) {
        Optional.ofNullable(uplinks.remove(repeater.module)).ifPresent(Uplink::close);
    }

    Sink transmit(Repeater repeater, int id, Header header) {
        Uplink uplink = uplinks.get(repeater.module);
        Sink linkedIn = incoming.broadcast(repeater.module, null, id, header.towards(repeater.call));
        return uplink == null ? linkedIn : linkedIn.and(uplink.transmit(id, header));
    }

    void list(Table table) {
        uplinks.values().forEach(uplink -> uplink.list(table));
        incoming.list(table);
    }

    State save() {
        State state = State.part().put("streams", fromUplinks.save());
        uplinks.forEach((module, uplink) -> state.put("uplink " + module, uplink.save()));
        incoming.save(state);
        return state;
    }

    void restore(State saved) {
        for (Repeater repeater : site.repeaters()) {
            if (saved.has("uplink " + repeater.module)) {
                State old = saved.getPart("uplink " + repeater.module);
                link(repeater, old.getString("target"))
                        .ifPresentOrElse(uplink -> uplink.restore(old), () -> repeater.showUnlinked("Not linked"));
            }
        }
        incoming.restoreLinks(saved);
    }

    void restoreStreams(State saved) {
        incoming.restoreStreams(saved);
        fromUplinks.restore(saved.getPart("streams"));
    }

    private void received(Bytes datagram, InetSocketAddress from) {
        List<Uplink> there =
                uplinks.values().stream().filter(uplink -> uplink.isAt(from)).toList();
        if (there.isEmpty()) {
            incoming.received(datagram, from);
            return;
        }
        for (Uplink uplink : there) {
            if (!uplink.heard(datagram)) {
                unlink(uplink.repeater);
                uplink.repeater.showUnlinked("Refused by " + uplink.target);
            }
        }
        if (Dsvt.matches(datagram)) {
            try {
                fromUplinks.accept(from, Dsvt.decode(datagram));
            } catch (MalformedException e) {
                scope.badInput(there.get(0).target + " sent " + e.getMessage());
            }
        }
    }

    private Sink fromUplink(InetSocketAddress source, int id, Header header) {
        return uplinks.values().stream()
                .filter(uplink -> uplink.isAt(source) && uplink.carries(header))
                .map(uplink -> site.deliver(uplink.repeater.call, id, header, uplink.target))
                .reduce(Sink::and)
                .orElse(Sink.NONE);
    }

    private Sink fromLinkedIn(char module, InetSocketAddress source, int id, Header header) {
        // Not the source's address, since the last heard are on the web page.
        return site.deliver(
                Calls.field(settings.call(), module),
                id,
                header,
                "a link in",
                () -> incoming.broadcast(module, source, id, header));
    }
}

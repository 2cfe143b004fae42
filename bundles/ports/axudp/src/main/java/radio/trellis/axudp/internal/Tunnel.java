package radio.trellis.axudp.internal;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Fcs;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.DriverLink;
import radio.trellis.api.port.PortDriver;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.socket.DatagramListener;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.api.time.Durations;
import radio.trellis.api.time.Timer;

/** One UDP socket and the AXUDP ports on it. A datagram is one frame and its FCS. */
public final class Tunnel implements Service {
    /** Quirk: BPQ sends this, with no FCS, to hold a NAT mapping open. */
    static final Bytes KEEPALIVE = Bytes.latin1("Keepalive");

    private static final int STATE_VERSION = 1;

    private final Scope scope;
    private final Endpoint listen;
    private final Hosts hosts;
    private final List<TunnelPort> ports = new ArrayList<>();
    private final UdpSocket socket;
    private final Counter strangers;
    private final Counter unrouted;
    private final Counter unsent;
    private boolean bound;
    private @Nullable InetSocketAddress unreachable;

    public Tunnel(Scope scope, List<AxudpSettings> sharing) {
        this(scope, sharing, Endpoint::resolve);
    }

    public Tunnel(Scope scope, List<AxudpSettings> sharing, Resolver resolver) {
        this.scope = scope;
        this.listen = sharing.get(0).listen();
        this.hosts = new Hosts(scope, resolver, this::peersMoved);
        this.strangers = scope.counter("datagrams from strangers");
        this.unrouted = scope.counter("frames with no peer");
        this.unsent = scope.counter("datagrams not sent");
        Optional<State> saved = scope.inherited(STATE_VERSION);
        for (AxudpSettings settings : sharing) {
            settings.peers().forEach(peer -> hosts.add(peer.endpoint(), saved.map(state -> state.getPart("hosts"))));
            TunnelPort port = new TunnelPort(settings);
            saved.filter(state -> state.has(port.key())).ifPresent(state -> port.restore(state.getPart(port.key())));
            ports.add(port);
        }
        peersMoved();
        this.socket = scope.bindUdp(listen, new SocketListener());
    }

    @Override
    public State save() {
        State state = State.version(STATE_VERSION).put("hosts", hosts.save());
        ports.forEach(port -> state.put(port.key(), port.routes.save().put("keepalive", port.keepalive)));
        return state;
    }

    /** A row for each peer and each learned station: port, call, kind, address and last heard. */
    List<List<String>> rows() {
        return ports.stream().flatMap(port -> port.rows().stream()).toList();
    }

    private void peersMoved() {
        for (TunnelPort port : ports) {
            port.routes.peersMoved();
            if (bound) {
                port.showUp();
            }
        }
        InetSocketAddress failing = unreachable;
        if (failing != null && ports.stream().noneMatch(port -> port.routes.isPeer(failing))) {
            unreachable = null;
            scope.clearTrouble();
        }
    }

    private void send(Bytes datagram, InetSocketAddress to) {
        if (!socket.send(datagram, to)) {
            unsent.increment();
            reportUnreachable(to);
        } else if (to.equals(unreachable)) {
            unreachable = null;
            scope.clearTrouble();
        }
    }

    /** One peer at a time, or two that are cut off together would be logged in turn for as long as that lasts. */
    private void reportUnreachable(InetSocketAddress to) {
        if (unreachable == null && ports.stream().anyMatch(port -> port.routes.isPeer(to))) {
            unreachable = to;
            boolean confined = listen.isLoopback() && !to.getAddress().isLoopbackAddress();
            scope.reportTrouble("cannot send to " + Endpoint.of(to)
                    + (confined ? " from " + listen + "; set listen = 0.0.0.0:" + listen.port() : ""));
        }
    }

    private final class SocketListener implements DatagramListener {
        @Override
        public void received(Bytes datagram, InetSocketAddress from) {
            Optional<TunnelPort> owner = ports.stream()
                    .filter(port -> port.routes.isPeer(from))
                    .findFirst()
                    .or(() -> ports.stream()
                            .filter(port -> port.routes.allows(from))
                            .findFirst());
            if (owner.isEmpty()) {
                strangers.increment();
                ports.get(0)
                        .link
                        .badInput("a datagram from " + Endpoint.of(from) + ", which is in neither peers nor allow");
                hosts.refreshSoon();
            } else if (!datagram.equals(KEEPALIVE)) {
                owner.get().receive(datagram, from);
            }
        }

        @Override
        public void bound() {
            bound = true;
            ports.forEach(TunnelPort::showUp);
        }

        @Override
        public void unbound(String reason) {
            bound = false;
            ports.forEach(port -> port.link.down(reason));
        }
    }

    private final class TunnelPort implements PortDriver {
        private final AxudpSettings settings;
        private final Routes routes;
        private final DriverLink link;
        private final Timer keepalive = scope.timer(this::sendKeepalives);

        TunnelPort(AxudpSettings settings) {
            this.settings = settings;
            this.routes = new Routes(settings, hosts);
            this.link = scope.ports().attach(settings.port(), this);
        }

        @Override
        public void transmit(Bytes frame, int ticket) {
            Collection<InetSocketAddress> addresses = routes.of(frame, scope.now());
            if (addresses.isEmpty()) {
                unrouted.increment();
            }
            Bytes datagram = Fcs.append(frame);
            addresses.forEach(address -> send(datagram, address));
        }

        @Override
        public int defaultBitrate() {
            return 0;
        }

        String key() {
            return "port " + settings.port();
        }

        void restore(State state) {
            routes.restore(state);
            if (state.has("keepalive") && !settings.keepalive().isZero()) {
                keepalive.startAt(Math.min(
                        state.getLong("keepalive"),
                        scope.now() + settings.keepalive().toNanos()));
            }
        }

        void showUp() {
            String unknown = settings.peers().stream()
                    .map(PeerAddress::endpoint)
                    .filter(hosts::isUnknown)
                    .map(Endpoint::host)
                    .distinct()
                    .collect(Collectors.joining(", "));
            link.up("listening on " + listen + (unknown.isEmpty() ? "" : "; cannot look up " + unknown));
            if (!settings.keepalive().isZero() && !keepalive.isRunning()) {
                sendKeepalives();
            }
        }

        void receive(Bytes datagram, InetSocketAddress from) {
            Bytes frame;
            try {
                frame = Fcs.strip(datagram);
            } catch (MalformedException e) {
                link.badInput("a datagram from " + Endpoint.of(from) + ": " + e.getMessage());
                return;
            }
            decode(frame).ifPresent(decoded -> routes.learn(decoded, from, scope.now()));
            link.received(frame);
        }

        List<List<String>> rows() {
            List<List<String>> rows = new ArrayList<>();
            for (PeerAddress peer : settings.peers()) {
                rows.add(row(peer.call(), peer.endpoint().toString(), hosts.find(peer.endpoint())));
            }
            routes.learned().forEach((call, sighting) -> {
                if (!routes.isPeer(call)) {
                    rows.add(row(call, "learned", Optional.of(sighting.address())));
                }
            });
            return rows;
        }

        private List<String> row(Callsign call, String origin, Optional<InetSocketAddress> address) {
            Routes.Sighting sighting = routes.learned().get(call);
            return List.of(
                    settings.port(),
                    call.toString(),
                    origin,
                    address.map(found -> Endpoint.of(found).toString()).orElse("not found"),
                    sighting == null
                            ? "never"
                            : Durations.format(Duration.ofNanos(scope.now() - sighting.time())) + " ago");
        }

        private void sendKeepalives() {
            routes.peerAddresses().forEach(address -> send(KEEPALIVE, address));
            keepalive.start(settings.keepalive());
        }
    }

    /** What is not AX.25 teaches nothing; the port counts it. */
    private static Optional<Frame> decode(Bytes frame) {
        try {
            return Optional.of(Frame.decode(frame));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }
}

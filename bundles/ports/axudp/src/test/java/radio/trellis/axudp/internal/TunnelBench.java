package radio.trellis.axudp.internal;

import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.driver.SharedDevices;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Port;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.testkit.Arrivals;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/** A node with an AXUDP port, two peers and a stranger. */
abstract class TunnelBench {
    static final Endpoint LISTEN = Endpoint.parse("10093");
    static final String NAME = "axudp " + LISTEN;
    static final List<PeerAddress> PEERS =
            List.of(PeerAddress.parse("N0ONE-7@127.0.0.1:1"), PeerAddress.parse("N0TWO@127.0.0.1:2"));
    static final AxudpSettings INET = AxudpSettings.defaults("inet", LISTEN, PEERS);

    final Simulation world = new Simulation(1);
    final SimulatedNode node = world.node("N0NOD");
    final SimulatedNode internet = world.node("N0NET");
    final Port inet = node.definePort("inet", "N0NOD", Channel.WIRE);
    final Arrivals arrivals = new Arrivals(world, node);
    final Map<String, String> dns = new HashMap<>();
    int lookUps;
    final SharedDevices<AxudpSettings, Tunnel> tunnels =
            new SharedDevices<>(node, (scope, sharing) -> new Tunnel(scope, sharing, this::lookUp));
    final Remote one = new Remote("127.0.0.1:1");
    final Remote two = new Remote("127.0.0.1:2");
    final Remote third = new Remote("127.0.0.3:3");

    void start(AxudpSettings settings) {
        tunnels.put(settings.port(), "axudp " + settings.listen(), settings);
        world.settle();
    }

    /** Sends a frame, and names those who got it. */
    String route(String header) {
        inet.transmit(ui(header));
        return (" one".repeat(one.take().size())
                        + " two".repeat(two.take().size())
                        + " third".repeat(third.take().size()))
                .strip();
    }

    InetSocketAddress lookUp(Endpoint endpoint) throws UnknownHostException {
        lookUps++;
        String host = dns.get(endpoint.host());
        if (host == null) {
            throw new UnknownHostException(endpoint.host());
        }
        return new Endpoint(host, endpoint.port()).resolve();
    }

    static Bytes ui(String header) {
        try {
            return Tnc2.parse(Bytes.latin1(header + ":text")).encode();
        } catch (MalformedException e) {
            throw new AssertionError(e);
        }
    }

    final class Remote {
        private final List<Bytes> received = new ArrayList<>();
        private final UdpSocket socket;

        Remote(String address) {
            socket = internet.scope().bindUdp(Endpoint.parse(address), (datagram, from) -> received.add(datagram));
        }

        void send(Bytes datagram) {
            socket.send(datagram, Hosts.numeric(LISTEN).orElseThrow());
        }

        List<Bytes> take() {
            world.settle();
            List<Bytes> all = List.copyOf(received);
            received.clear();
            return all;
        }
    }
}

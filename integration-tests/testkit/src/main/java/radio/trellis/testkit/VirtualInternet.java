package radio.trellis.testkit;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Splice;
import radio.trellis.api.connection.Switchboard;
import radio.trellis.api.service.Scope;
import radio.trellis.api.socket.DatagramListener;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.core.internal.host.Host;

/** TCP, serial lines and UDP between the nodes of a simulation. Every node sees the same addresses, with no delay. */
final class VirtualInternet {
    private static final int FIRST_CALLER_PORT = 40_000;
    private static final int CALLER_PORTS = 25_000;

    private record Server(Address address, Switchboard switchboard) {}

    private final Map<Address, Server> servers = new HashMap<>();
    private final Map<Endpoint, DatagramListener> udp = new HashMap<>();
    private int callers;

    Host hostFor(Scope scope) {
        return new Host() {
            @Override
            public void dial(Circuit circuit) {
                connect(circuit);
            }

            @Override
            public void spawn(Circuit circuit, List<String> command, Map<String, String> environment) {
                circuit.close(CloseReason.unreachable("a simulation runs no programs"));
            }

            @Override
            public Registration listen(Address address, Consumer<Optional<String>> trouble) {
                Server server = new Server(address, scope.switchboard());
                if (servers.putIfAbsent(bare(address), server) != null) {
                    trouble.accept(Optional.of("cannot listen on " + address.target() + ": address already in use"));
                }
                return () -> servers.remove(bare(address), server);
            }

            @Override
            public UdpSocket bindUdp(Endpoint endpoint, DatagramListener listener) {
                return bind(endpoint, listener);
            }
        };
    }

    private static Address bare(Address address) {
        return Address.of(address.scheme(), address.target());
    }

    private void connect(Circuit caller) {
        Server server = servers.get(bare(caller.peer()));
        Address from = Address.tcp(new Endpoint("127.0.0.1", FIRST_CALLER_PORT + callers++ % CALLER_PORTS));
        Optional<Circuit> called =
                server == null ? Optional.empty() : server.switchboard().offer(server.address(), from);
        if (called.isPresent()) {
            caller.established(caller.local(), caller.peer());
            carry(caller, called.get());
            carry(called.get(), caller);
        } else if (caller.peer().scheme().equals(Address.SERIAL)) {
            caller.close(CloseReason.unreachable("device not found"));
        } else {
            caller.close(CloseReason.refused("connection refused"));
        }
    }

    private static void carry(Circuit from, Circuit to) {
        new Splice(from, to, reason -> {
                    from.close(reason);
                    to.close(new CloseReason(CloseReason.Kind.NORMAL, "closed by the other end"));
                })
                .install();
    }

    private UdpSocket bind(Endpoint endpoint, DatagramListener listener) {
        if (udp.putIfAbsent(endpoint, listener) == null) {
            listener.bound();
        } else {
            listener.unbound("cannot listen on " + endpoint + ": address already in use");
        }
        return new UdpSocket() {
            @Override
            public boolean send(Bytes datagram, InetSocketAddress to) {
                DatagramListener receiver = udp.get(Endpoint.of(to));
                if (receiver != null) {
                    receiver.received(datagram, new InetSocketAddress(endpoint.host(), endpoint.port()));
                }
                return listener.equals(udp.get(endpoint));
            }

            @Override
            public void close() {
                udp.remove(endpoint, listener);
            }
        };
    }
}

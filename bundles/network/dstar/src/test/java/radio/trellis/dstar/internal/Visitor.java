package radio.trellis.dstar.internal;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.service.Scope;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.dstar.internal.control.ControlClient;
import radio.trellis.dstar.internal.control.Line;
import radio.trellis.dstar.internal.control.Ticket;
import radio.trellis.testkit.Simulation;

/** A gateway that logs in properly, and then says whatever the test likes. */
final class Visitor implements ControlClient.Listener {
    final List<String> lines = new ArrayList<>();
    /** The socket that it sends from, which a test may swap as a NAT router would. */
    UdpSocket socket;

    private final Simulation world;
    private final Scope scope;
    private final ControlClient client;

    Visitor(Simulation world, int port, Ticket ticket, String call, String modules, int voicePort) {
        this.world = world;
        this.scope = world.node(call).scope();
        this.socket = scope.bindUdp(new Endpoint("127.0.0.1", voicePort), (datagram, from) -> {});
        UdpSocket current = new UdpSocket() {
            @Override
            public boolean send(Bytes datagram, InetSocketAddress to) {
                return socket.send(datagram, to);
            }

            @Override
            public void close() {
                socket.close();
            }
        };
        this.client = new ControlClient(
                scope,
                new Endpoint("127.0.0.1", port),
                ticket,
                Line.of("LOGIN", Line.VERSION, call, ticket.secret(), modules),
                current,
                this);
        world.runFor(Duration.ofSeconds(3));
    }

    void say(Object... words) {
        client.send(Line.of(words));
        world.settle();
    }

    void moveTo(int voicePort) {
        socket = scope.bindUdp(new Endpoint("127.0.0.1", voicePort), (datagram, from) -> {});
    }

    @Override
    public void welcomed(String reflector, String mode) {
        lines.add("welcomed");
    }

    @Override
    public void line(Line line) {
        lines.add(line.toString());
    }

    @Override
    public void lost(String reason) {
        lines.add("lost");
    }

    @Override
    public void unreachable(String reason) {
        lines.add(reason);
    }
}

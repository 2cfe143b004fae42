package radio.trellis.agwpe.internal.server;

import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import radio.trellis.agwpe.internal.wire.Login;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Running;
import radio.trellis.ax25.internal.Ax25Network;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** A node with an AGWPE server and AX.25, and programs to connect to it. */
final class Bench {
    static final String NAME = "agwpe-server";
    static final Endpoint LISTEN = Endpoint.parse("8000");
    static final Duration PACE = Duration.ofMillis(20);
    static final Optional<Login> LOGIN = Login.of("pat", "secret");
    static final ServerSettings OPEN =
            new ServerSettings(LISTEN, AllowList.parse(List.of()), Optional.empty(), true, false, PACE, ZoneOffset.UTC);

    final Simulation world = new Simulation(1);
    final SimulatedNode node = world.node("N0NOD");
    final RadioChannel air;
    final Port vhf;
    private final SimulatedNode computer = world.node("N0APP");
    private ServerSettings settings = OPEN;
    private Running<AgwServer> server = node.start(NAME, scope -> new AgwServer(scope, OPEN));

    Bench(int bitrate, Ax25Settings ax25) {
        air = world.channel(bitrate);
        vhf = node.port("vhf", air);
        node.start("ax25", scope -> new Ax25Network(scope, ax25));
    }

    /** Another node, with AX.25, on a channel. */
    SimulatedNode neighbour(String call, RadioChannel channel) {
        SimulatedNode other = world.node(call);
        other.port("radio", channel);
        other.start("ax25", scope -> new Ax25Network(scope, Ax25Settings.defaults()));
        return other;
    }

    Program program() {
        return new Program(world, computer.dial("tcp:" + LISTEN).awaitOpen());
    }

    Program programAt(String host) {
        Address peer = Address.tcp(new Endpoint(host, 1234));
        return new Program(
                world,
                Terminal.on(
                        world,
                        node.scope()
                                .switchboard()
                                .offer(Address.tcp(LISTEN), peer)
                                .orElseThrow()));
    }

    void upgrade() {
        reconfigure(settings);
    }

    void reconfigure(ServerSettings changed) {
        settings = changed;
        server.close();
        server = node.start(NAME, scope -> new AgwServer(scope, changed));
    }

    AgwServer server() {
        return server.call(running -> running);
    }

    long counter(String name) {
        return node.counter(NAME, name);
    }

    void requireLogin(Optional<Login> login, boolean localToo) {
        reconfigure(new ServerSettings(LISTEN, OPEN.allow(), login, localToo, false, PACE, OPEN.zone()));
    }

    static Bytes random(int length) {
        byte[] data = new byte[length];
        new Random(length).nextBytes(data);
        return Bytes.copyOf(data);
    }
}

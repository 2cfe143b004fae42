package radio.trellis.kiss.internal;

import java.util.List;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Running;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** A node with a radio and a KISS server on it. */
abstract class ServerBench {
    static final String NAME = "kiss-server vhf";
    static final Endpoint LISTEN = Endpoint.parse("8101");
    static final KissServerSettings SETTINGS = KissServerSettings.defaults("vhf", LISTEN);

    final Simulation world = new Simulation(1);
    final SimulatedNode node = world.node("N0NOD");
    final SimulatedNode computer = world.node("N0APP");
    final RadioChannel air = world.channel(9600);
    final List<RadioChannel.Sent> onAir = air.record();
    final ScriptedStation station = air.station();
    final Port vhf = node.port("vhf", "N0NOD", air.newRadio().withAckMode());
    Running<KissServer> server = node.start(NAME, scope -> new KissServer(scope, SETTINGS));

    Terminal client() {
        return computer.dial("tcp:" + LISTEN).awaitOpen();
    }

    Terminal callFrom(String host) {
        return Terminal.on(
                world,
                node.scope()
                        .switchboard()
                        .offer(Address.tcp(LISTEN), Address.tcp(new Endpoint(host, 1234)))
                        .orElseThrow());
    }

    void restart(KissServerSettings settings) {
        server.close();
        server = node.start(NAME, scope -> new KissServer(scope, settings));
    }
}

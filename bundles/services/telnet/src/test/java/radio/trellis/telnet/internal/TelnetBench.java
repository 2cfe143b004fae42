package radio.trellis.telnet.internal;

import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Running;
import radio.trellis.telnet.internal.user.Account;
import radio.trellis.telnet.internal.user.Directory;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** A node with a telnet server, one user, and a prompt that the test plays. */
abstract class TelnetBench {
    static final String WILL_ECHO = "\u00ff\u00fb\u0001";
    static final String WONT_ECHO = "\u00ff\u00fc\u0001";

    final Simulation world = new Simulation(1);
    final SimulatedNode node = world.node("N0NOD");
    final Answerer prompt = node.listen("local:prompt");
    final Directory users = new Directory();
    Settings settings = Settings.defaults();
    Running<TelnetServer> running = start();

    TelnetBench() {
        users.add(new Account(Callsign.parse("N0USR"), "two words", 8));
    }

    void logIn(String host) {
        from(host).send("N0USR\r\ntwo words\r\n");
        prompt.accept();
    }

    /** A simulated socket: no real address is touched. */
    Terminal from(String host) {
        Address peer = Address.tcp(new Endpoint(host, 40_000));
        return Terminal.on(
                world,
                node.scope()
                        .switchboard()
                        .offer(Address.tcp(settings.listen()), peer)
                        .orElseThrow());
    }

    void upgrade() {
        running.close();
        running = start();
    }

    Running<TelnetServer> start() {
        return node.startApplication("telnet", scope -> new TelnetServer(scope, settings, users));
    }
}

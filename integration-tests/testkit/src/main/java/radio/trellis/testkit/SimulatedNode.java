package radio.trellis.testkit;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Identity;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.core.internal.Kernel;
import radio.trellis.core.internal.port.PortSettings;

/** A node in a simulation: the real ports, switchboard and handover, with whichever services the test starts. */
public final class SimulatedNode implements Node, Identity {
    private static final String PLUGIN = "test";

    private final Simulation world;
    private final Kernel kernel;
    private final Callsign call;
    private final Node node;
    private final Scope scope;

    SimulatedNode(Simulation world, Kernel kernel, Callsign call) {
        this.world = world;
        this.kernel = kernel;
        this.call = call;
        this.node = kernel.nodeFor(PLUGIN);
        kernel.portTable().setNodeCall(call);
        this.scope =
                kernel.nodeFor("testkit").startEngine("testkit", Script::new).call(Script::scope);
    }

    @Override
    public Callsign call() {
        return call;
    }

    public Supervisor supervisor() {
        return kernel;
    }

    /** A scope for the test itself, to subscribe to ports, bind a socket or play a network. */
    public Scope scope() {
        return scope;
    }

    /** The node as a named plugin sees it, for use with {@link Supervisor#replace}. */
    public Node asPlugin(String plugin) {
        return kernel.nodeFor(plugin);
    }

    /** Starts a service. To test an upgrade, close the result and start another under the same name. */
    public <S extends Service> Running<S> start(String name, Function<Scope, S> factory) {
        return startEngine(name, factory);
    }

    @Override
    public <S extends Service> Running<S> startApplication(String name, Function<Scope, S> factory) {
        return node.startApplication(name, factory);
    }

    @Override
    public <S extends Service> Running<S> startEngine(String name, Function<Scope, S> factory) {
        return node.startEngine(name, factory);
    }

    /** Adds a port on a channel, through a TNC that says nothing of what it has sent. */
    public Port port(String name, RadioChannel channel) {
        return port(name, call.toString(), channel.newRadio());
    }

    /** Adds a port with a callsign of its own, on a radio that the test has set up. */
    public Port port(String name, String portCall, Radio radio) {
        Port port = definePort(name, portCall, radio.channel());
        radio.drive(scope.ports(), name);
        return port;
    }

    /** Adds or changes a port with no driver, for testing one. */
    public Port definePort(String name, String portCall, Channel channel) {
        int number =
                scope.ports().find(name).map(Port::number).orElse(kernel.ports().size() + 1);
        kernel.portTable()
                .define(
                        name,
                        new PortSettings(
                                number,
                                "simulated",
                                "",
                                Optional.of(Callsign.parse(portCall)),
                                OptionalInt.of(channel.bitrate()),
                                channel.txDelay(),
                                channel.fullDuplex(),
                                true));
        return scope.ports().find(name).orElseThrow();
    }

    public void removePort(String name) {
        kernel.portTable().remove(name);
    }

    /** Connects from this node. */
    public Terminal dial(String address) {
        Terminal terminal = new Terminal(world);
        terminal.attach(scope.switchboard().dial(Address.parse(address), terminal.handler()));
        return terminal;
    }

    /**
     * Answers at an address, which may be a {@code tcp:} or {@code serial:} one that another node's driver dials.
     */
    public Answerer listen(String address) {
        return new Answerer(world, scope.switchboard(), Address.parse(address));
    }

    /** A counter of one of the node's services; 0 if the service has not used it. */
    public long counter(String service, String counter) {
        return kernel.services().stream()
                .filter(status -> status.name().equals(service))
                .findFirst()
                .orElseThrow(() -> new AssertionError(call + " has no service named " + service))
                .counters()
                .getOrDefault(counter, 0L);
    }

    /** Disconnects every station, as the node does when it is told to stop, and runs until that is done. */
    public void shutDown() {
        world.runUntil(kernel.beginDisconnecting(Duration.ofSeconds(10))::isDone);
    }

    private record Script(Scope scope) implements Service {}
}

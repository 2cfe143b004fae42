package radio.trellis.shell.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.felix.gogo.runtime.CommandProcessorImpl;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.shell.ArgumentCompleter;
import radio.trellis.core.internal.Kernel;
import radio.trellis.core.internal.host.Machine;
import radio.trellis.core.internal.loop.EventLoop;
import radio.trellis.core.internal.port.PortSettings;
import radio.trellis.shell.wire.ShellClient;
import radio.trellis.shell.wire.ShellSocket;

/** The real core, Gogo and socket, with no OSGi. */
final class TestShell implements AutoCloseable {
    final EventLoop loop = new EventLoop();
    final Kernel kernel = new Kernel(loop, scope -> new Machine(loop, scope));
    final CommandProcessorImpl gogo = new CommandProcessorImpl();
    final List<ArgumentCompleter> completers = new CopyOnWriteArrayList<>();
    final Path home;
    ShellServer server;

    TestShell(Path home) throws IOException {
        this.home = home;
        kernel.portTable().setNodeCall(Callsign.parse("N0NOD"));
        kernel.portTable()
                .define(
                        "vhf",
                        new PortSettings(
                                1, "test", "", Optional.empty(), OptionalInt.of(0), Duration.ZERO, false, true));
        add("shell", new ShellCommands(), "cat", "echo", "grep", "head", "help", "sleep");
        add("node", new NodeCommands(kernel), "disconnect", "heard", "links", "ports", "send");
        add("node", new ConnectCommand(kernel.nodeFor("shell")), "connect");
        add("node", new StatusCommand(kernel, () -> Callsign.parse("N0NOD")), "status");
        add("node", new LogCommand(new Home(home)), "log");
        listen();
    }

    void listen() throws IOException {
        server = new ShellServer(
                new ShellSocket(home),
                gogo,
                new Completion(kernel, () -> List.of("ax25", "kiss"), () -> completers),
                () -> "N0NOD",
                Set::of);
    }

    void add(String scope, Object target, String... functions) {
        Stream.of(functions).forEach(function -> gogo.addCommand(scope, target, function));
    }

    /** Sets something up as a plugin would. */
    void plugin(Consumer<Scope> setUp) {
        kernel.nodeFor("test").startEngine("test", scope -> {
            setUp.accept(scope);
            return new Service() {};
        });
    }

    ShellClient client() {
        return new ShellClient(home, home);
    }

    @Override
    public void close() throws IOException, InterruptedException {
        server.stopListening();
        gogo.stop();
        kernel.close();
        loop.close();
    }
}

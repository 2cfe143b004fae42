package radio.trellis.core.internal;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import radio.trellis.api.admin.ConnectionStatus;
import radio.trellis.api.admin.ServiceStatus;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Switchboard;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.core.internal.connection.Exchange;
import radio.trellis.core.internal.connection.ServiceSwitchboard;
import radio.trellis.core.internal.host.Host;
import radio.trellis.core.internal.loop.Loop;
import radio.trellis.core.internal.port.PortTable;
import radio.trellis.core.internal.service.Services;
import radio.trellis.core.internal.service.Tenure;

/**
 * All of a node that outlives an upgrade, with no OSGi in it, so that the test kit runs the same code on virtual time.
 *
 * <p>One lock guards the services, connections and ports. No plugin is ever called with it held.
 */
public final class Kernel implements Supervisor {
    private static final Duration SHUTDOWN_STEP = Duration.ofMillis(20);

    private final Object lock = new Object();
    private final Loop loop;
    private final Services services;
    private final Exchange exchange;
    private final PortTable ports;
    private final CompletableFuture<ServiceSwitchboard.Sockets> sockets = new CompletableFuture<>();
    private final Running<Host> host;

    public Kernel(Loop loop, Function<Scope, Host> hostFactory) {
        this.loop = loop;
        this.services = new Services(lock, loop);
        this.exchange = new Exchange(lock, loop);
        this.ports = new PortTable(lock, loop, services);
        this.host = services.start("core", "sockets", Tenure.Kind.SOCKETS, tenure -> {
            Scope scope = scopeOf(tenure);
            Host created = hostFactory.apply(scope);
            scope.switchboard().provide(Address.TCP, created);
            scope.switchboard().provide(Address.SERIAL, created);
            sockets.complete(new ServiceSwitchboard.Sockets(created, tenure));
            return created;
        });
    }

    /** The node as a plugin sees it. */
    public Node nodeFor(String plugin) {
        return new Node() {
            @Override
            public <S extends Service> Running<S> startApplication(String name, Function<Scope, S> factory) {
                return services.start(plugin, name, Tenure.Kind.APPLICATION, factory.compose(Kernel.this::scopeOf));
            }

            @Override
            public <S extends Service> Running<S> startEngine(String name, Function<Scope, S> factory) {
                return services.start(plugin, name, Tenure.Kind.ENGINE, factory.compose(Kernel.this::scopeOf));
            }
        };
    }

    public PortTable portTable() {
        return ports;
    }

    /** The watchdog's round: call it once a second, from off the loop. */
    public void checkForHangs() {
        services.checkForHangs();
    }

    /** Starts an orderly stop. The result completes once the stations are gone, or patience has run out. */
    public CompletableFuture<Void> beginDisconnecting(Duration patience) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        long start = loop.now();
        loop.execute(() -> disconnect(start + patience.toNanos() / 2, start + patience.toNanos(), done));
        return done;
    }

    /** Closes the sockets and serial lines, and ends the programs. */
    public void close() {
        host.finish();
    }

    @Override
    public long now() {
        return loop.now();
    }

    @Override
    public List<Port> ports() {
        return ports.all();
    }

    @Override
    public List<ServiceStatus> services() {
        return services.status();
    }

    @Override
    public List<ConnectionStatus> connections() {
        return exchange.status();
    }

    @Override
    public boolean disconnect(long connectionId) {
        return exchange.disconnect(connectionId);
    }

    @Override
    public Replacement replace(String plugin) {
        services.freeze(plugin);
        return () -> {
            services.thaw(plugin);
            ports.giveUpOnMissingDrivers();
        };
    }

    @Override
    public void releaseAbandoned() {
        services.releaseAbandoned();
        ports.giveUpOnMissingDrivers();
    }

    @Override
    public void disconnectAll(Duration patience) {
        // The second time-out is for a loop that an engine has blocked.
        beginDisconnecting(patience)
                .orTimeout(patience.plusSeconds(1).toNanos(), TimeUnit.NANOSECONDS)
                .handle((done, late) -> late == null)
                .join();
    }

    private void disconnect(long halfway, long deadline, CompletableFuture<Void> done) {
        boolean stationsGone =
                exchange.disconnectStations(sockets.join().tenure().slot(), loop.now() >= halfway);
        if (loop.now() >= deadline || (stationsGone && ports.all().stream().allMatch(port -> port.queued() == 0))) {
            done.complete(null);
        } else {
            loop.schedule(loop.now() + SHUTDOWN_STEP.toNanos(), () -> disconnect(halfway, deadline, done));
        }
    }

    private Scope scopeOf(Tenure tenure) {
        Switchboard switchboard = new ServiceSwitchboard(exchange, tenure, sockets::join, ports::nodeCall);
        return new ServiceScope(
                lock,
                loop,
                tenure,
                ports.viewFor(tenure),
                switchboard,
                () -> sockets.join().host());
    }
}

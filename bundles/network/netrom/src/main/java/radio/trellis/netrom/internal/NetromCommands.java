package radio.trellis.netrom.internal;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.api.text.Table;

/** The {@code netrom:} commands of Gogo. The prompt's {@code SYS NETROM} calls these too. */
@Component(
        service = NetromCommands.class,
        property = {
            "osgi.command.scope=netrom",
            "osgi.command.function=nodes",
            "osgi.command.function=routes",
            "osgi.command.function=neighbours",
            "osgi.command.function=circuits",
            "osgi.command.function=broadcast",
            "osgi.command.function=trace",
            "osgi.command.function=forget",
            "osgi.command.function=lock",
            "osgi.command.function=unlock",
            "osgi.command.function=route",
            "osgi.command.function=unroute",
            "osgi.command.function=block",
            "osgi.command.function=unblock"
        })
public final class NetromCommands {
    private final NetromComponent netrom;
    private final Locks locks;

    @Activate
    public NetromCommands(@Reference NetromComponent netrom, @Reference ConfigFile file) {
        this.netrom = netrom;
        this.locks = new Locks(netrom::config, file);
    }

    @Descriptor("list the known nodes, each with the route in use")
    public Table nodes() {
        return netrom.call(network -> new Reports(network).nodes());
    }

    @Descriptor("list every route to a node")
    public Table routes(@Descriptor("callsign or alias") String node) {
        return netrom.call(network -> new Reports(network).routes(node));
    }

    @Descriptor("list the neighbours and their links")
    public Table neighbours() {
        return netrom.call(network -> new Reports(network).neighbours());
    }

    @Descriptor("list the circuits that begin or end here")
    public Table circuits() {
        return netrom.call(network -> network.router().transport().circuits());
    }

    @Descriptor("send a NODES broadcast now")
    public String broadcast() {
        return "broadcasting on " + String.join(", ", netrom.call(NetromNetwork::broadcast));
    }

    @Descriptor("show the nodes that a packet passes on its way to a node and back")
    public String trace(@Descriptor("callsign or alias") String node) throws InterruptedException, ExecutionException {
        CompletableFuture<Optional<Tracer.Trace>> result = netrom.call(network -> network.trace(node));
        return result.get()
                .map(Tracer.Trace::toString)
                .orElseThrow(() -> new IllegalArgumentException("no answer from " + node));
    }

    @Descriptor("remove what was learnt of a node")
    public String forget(@Descriptor("callsign or alias") String node) {
        return "forgot " + netrom.call(network -> network.forget(node));
    }

    @Descriptor("lock a neighbour")
    public String lock(@Descriptor("PORT CALL QUALITY [via CALL ...]") String... neighbour) {
        return locks.lockNeighbour(String.join(" ", neighbour));
    }

    @Descriptor("unlock a neighbour")
    public String unlock(@Descriptor("port") String port, @Descriptor("callsign") String call) {
        return locks.unlockNeighbour(port, call);
    }

    @Descriptor("lock a route")
    public String route(@Descriptor("ALIAS:CALL PORT NEIGHBOUR QUALITY") String... route) {
        return locks.lockRoute(String.join(" ", route));
    }

    @Descriptor("remove the locked routes to a node")
    public String unroute(@Descriptor("callsign") String call) {
        return locks.unlockRoutes(call);
    }

    @Descriptor("keep a station from being a neighbour")
    public String block(@Descriptor("[PORT] CALL") String... station) {
        return locks.block(String.join(" ", station));
    }

    @Descriptor("let a blocked station be a neighbour again")
    public String unblock(@Descriptor("[PORT] CALL") String... station) {
        return locks.unblock(String.join(" ", station));
    }

    Locks locks() {
        return locks;
    }
}

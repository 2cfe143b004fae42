package radio.trellis.netrom.internal;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.port.PacketLength;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Identity;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;

/** Runs NET/ROM while there is a {@code [netrom]} section. */
@Component(
        service = NetromComponent.class,
        immediate = true,
        configurationPid = NetromConfig.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = NetromConfig.class)
public final class NetromComponent {
    private static final Logger LOG = LoggerFactory.getLogger(NetromComponent.class);

    private final Node node;
    private final Identity identity;
    private final RouteFile routeFile;
    private NetromConfig config;
    private Running<NetromNetwork> running;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable PacketLength linkLayer;

    @Activate
    public NetromComponent(
            @Reference Node node, @Reference Identity identity, @Reference Home home, NetromConfig config) {
        this.node = node;
        this.identity = identity;
        this.routeFile = new RouteFile(home.data().resolve("netrom-routes.txt"));
        this.config = config;
        this.running = start(config);
    }

    /** The component stays, and so do its commands: one of them may be what is changing the section. */
    @Modified
    synchronized void change(NetromConfig changed) {
        running.close();
        config = changed;
        running = start(changed);
    }

    @Deactivate
    void stop() {
        try (Running<NetromNetwork> last = running()) {
            Optional<String> routes = last.call(NetromNetwork::routesToSave);
            if (routes.isPresent()) {
                routeFile.save(routes.get());
            }
        } catch (IOException e) {
            LOG.warn("netrom: cannot save the routes: {}", e.toString());
        }
    }

    synchronized NetromConfig config() {
        return config;
    }

    /** Asks the running service, on its own thread. */
    <T> T call(Function<NetromNetwork, T> question) {
        return running().call(question);
    }

    private synchronized Running<NetromNetwork> running() {
        return running;
    }

    private Running<NetromNetwork> start(NetromConfig section) {
        NetromSettings settings =
                NetromSettings.of(identity.call(), identity.alias().orElse(""), section);
        return node.startEngine("netrom", scope -> new NetromNetwork(scope, settings, routeFile, this::paclen));
    }

    private int paclen(Port port) {
        PacketLength current = linkLayer;
        return current == null ? PacketLength.USUAL : current.paclen(port);
    }
}

package radio.trellis.netrom.internal;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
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

    private final NetromConfig config;
    private final RouteFile routeFile;
    private final Running<NetromNetwork> running;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable PacketLength linkLayer;

    @Activate
    public NetromComponent(
            @Reference Node node, @Reference Identity identity, @Reference Home home, NetromConfig config) {
        NetromSettings settings =
                NetromSettings.of(identity.call(), identity.alias().orElse(""), config);
        this.config = config;
        this.routeFile = new RouteFile(home.data().resolve("netrom-routes.txt"));
        this.running = node.startEngine("netrom", scope -> new NetromNetwork(scope, settings, routeFile, this::paclen));
    }

    @Deactivate
    void stop() {
        try (running) {
            Optional<String> routes = running.call(NetromNetwork::routesToSave);
            if (routes.isPresent()) {
                routeFile.save(routes.get());
            }
        } catch (IOException e) {
            LOG.warn("netrom: cannot save the routes: {}", e.toString());
        }
    }

    NetromConfig config() {
        return config;
    }

    Running<NetromNetwork> running() {
        return running;
    }

    private int paclen(Port port) {
        PacketLength current = linkLayer;
        return current == null ? PacketLength.USUAL : current.paclen(port);
    }
}

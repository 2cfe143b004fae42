package radio.trellis.axudp.internal;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Format;
import radio.trellis.api.connection.AllowList;

/** A {@code [port]} with {@code driver = axudp}. */
@Component(configurationPid = AxudpComponent.PID, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = AxudpComponent.Config.class, factory = true)
public final class AxudpComponent {
    static final String PID = "trellis.port.axudp";

    @ObjectClassDefinition(
            name = "axudp",
            description = "AX.25 over the internet, to BPQ, ax25ipd, XRouter and the like.")
    public @interface Config {
        String sectionName();

        @AttributeDefinition(
                name = Format.ENDPOINT,
                description = "Our own UDP address. Peers on other machines need one like 0.0.0.0:10093.")
        String listen() default AxudpCheck.DEFAULT_LISTEN;

        @AttributeDefinition(required = false, description = "The nodes at the other end, each as CALL@host:port.")
        String[] peers() default {};

        @AttributeDefinition(
                description =
                        "What goes to every peer: all frames that no one peer is known for, none, or those to destinations such as NODES, ID.")
        String[] broadcast() default {"all"};

        @AttributeDefinition(
                name = Format.CALLSIGN,
                required = false,
                description = "Peers that are sent no broadcasts.")
        String[] quietPeers() default {};

        @AttributeDefinition(
                required = false,
                description = "Addresses or networks from which stations that are not peers may call.")
        String[] allow() default {};

        @AttributeDefinition(
                name = Format.DURATION,
                min = "0",
                max = "3600000",
                description = "How often to send each peer a datagram that holds a NAT router open; 0 is never.")
        long keepalive() default 0;
    }

    private final Tunnels tunnels;
    private final String port;

    @Activate
    public AxudpComponent(@Reference Tunnels tunnels, Config config) {
        this.tunnels = tunnels;
        this.port = config.sectionName();
        change(config);
    }

    /** In one step, or a socket that other ports keep running would take our peers for strangers in between. */
    @Modified
    void change(Config config) {
        tunnels.put(new AxudpSettings(
                port,
                Endpoint.parse(config.listen()),
                Stream.of(config.peers()).map(PeerAddress::parse).toList(),
                AxudpSettings.parseBroadcast(List.of(config.broadcast())),
                AxudpSettings.parseCalls(List.of(config.quietPeers())),
                AllowList.parse(List.of(config.allow())),
                Duration.ofMillis(config.keepalive())));
    }

    @Deactivate
    void stop() {
        tunnels.remove(port);
    }
}

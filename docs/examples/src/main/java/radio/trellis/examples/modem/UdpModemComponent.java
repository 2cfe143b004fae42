package radio.trellis.examples.modem;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;

/** One for each {@code [port]} with {@code driver = udp-modem}. */
@Component(configurationPid = "trellis.port.udp-modem", configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = UdpModemComponent.Config.class, factory = true)
public final class UdpModemComponent {
    @ObjectClassDefinition(name = "udp-modem", description = "A software modem that speaks bare frames over UDP.")
    public @interface Config {
        String sectionName();

        @AttributeDefinition(min = "1", max = "65535", description = "The UDP port that the node listens on.")
        int listenPort();

        @AttributeDefinition(min = "1", max = "65535", description = "The UDP port of the modem.")
        int modemPort();
    }

    private final Running<UdpModem> running;

    @Activate
    public UdpModemComponent(@Reference Node node, Config config) {
        String port = config.sectionName();
        running = node.startEngine(
                "port " + port, scope -> new UdpModem(scope, port, config.listenPort(), config.modemPort()));
    }

    @Deactivate
    void stop() {
        running.close();
    }
}

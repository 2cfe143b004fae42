package radio.trellis.ax25.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.osgi.service.metatype.annotations.Designate;
import radio.trellis.api.port.PacketLength;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;

/** Runs the network, with or without an {@code [ax25]} section. */
@Component(
        service = {Ax25Component.class, PacketLength.class},
        configurationPid = "trellis.ax25",
        immediate = true)
@Designate(ocd = Keys.class)
public final class Ax25Component implements PacketLength {
    private final Ax25Settings settings;
    private final Running<Ax25Network> running;

    @Activate
    public Ax25Component(
            @Reference Node node,
            @Reference(policyOption = ReferencePolicyOption.GREEDY) List<PortSection> ports,
            Map<String, Object> section) {
        LinkSettings common = LinkSettings.DEFAULTS.with(section);
        Map<String, LinkSettings> byPort = new HashMap<>();
        ports.forEach(port -> byPort.put(port.port(), port.over(common)));
        settings = new Ax25Settings(common, byPort);
        running = node.startEngine("ax25", scope -> new Ax25Network(scope, settings));
    }

    @Override
    public int paclen(Port port) {
        return settings.forPort(port.name()).paclen();
    }

    Running<Ax25Network> running() {
        return running;
    }

    @Deactivate
    void stop() {
        running.close();
    }
}

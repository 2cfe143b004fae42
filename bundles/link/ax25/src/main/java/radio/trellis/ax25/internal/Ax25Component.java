package radio.trellis.ax25.internal;

import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;

/** Runs the network, with or without an {@code [ax25]} section. */
@Component(configurationPid = "trellis.ax25", immediate = true)
public final class Ax25Component {
    private final Running<Ax25Network> running;

    @Activate
    public Ax25Component(@Reference Node node, Map<String, Object> section) {
        Ax25Settings settings = Ax25Settings.of(LinkSettings.DEFAULTS.with(section));
        running = node.startEngine("ax25", scope -> new Ax25Network(scope, settings));
    }

    @Deactivate
    void stop() {
        running.close();
    }
}

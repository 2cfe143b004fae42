package radio.trellis.netrom.internal;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.status.Edge;
import radio.trellis.api.status.Panel;
import radio.trellis.api.status.StatusSource;

/** The routing table and circuits, for the web page. */
@Component
public final class NetromStatus implements StatusSource {
    private final NetromComponent netrom;

    @Activate
    public NetromStatus(@Reference NetromComponent netrom) {
        this.netrom = netrom;
    }

    @Override
    public List<Panel> panels() {
        return netrom.call(network -> List.of(
                new Panel(
                        Panel.LINKS,
                        "NET/ROM circuits",
                        network.router().transport().circuits()),
                new Panel(Panel.NETWORK, "NET/ROM neighbours", new Reports(network).neighbours()),
                new Panel(Panel.NETWORK, "NET/ROM nodes", new Reports(network).nodes())));
    }

    @Override
    public List<Edge> edges() {
        return netrom.call(network -> new Reports(network).edges());
    }
}

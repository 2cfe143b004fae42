package radio.trellis.rose.internal;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.status.Edge;
import radio.trellis.api.status.Panel;
import radio.trellis.api.status.StatusSource;
import radio.trellis.rose.internal.engine.RoseSwitch;

/** The switch's calls and routes, for the web page. */
@Component
public final class RoseStatus implements StatusSource {
    private final RoseComponent rose;

    @Activate
    public RoseStatus(@Reference RoseComponent rose) {
        this.rose = rose;
    }

    @Override
    public List<Panel> panels() {
        return rose.call(running -> List.of(
                new Panel(Panel.LINKS, "ROSE calls", running.calls()),
                new Panel(Panel.NETWORK, "ROSE neighbours", running.neighbours()),
                new Panel(Panel.NETWORK, "ROSE routes", running.routes())));
    }

    @Override
    public List<Edge> edges() {
        return rose.call(RoseSwitch::edges);
    }
}

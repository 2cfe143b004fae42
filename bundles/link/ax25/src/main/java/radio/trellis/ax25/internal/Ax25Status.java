package radio.trellis.ax25.internal;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.status.Panel;
import radio.trellis.api.status.StatusSource;

/** The links, for the web page. */
@Component
public final class Ax25Status implements StatusSource {
    private final Ax25Commands ax25;

    @Activate
    public Ax25Status(@Reference Ax25Commands ax25) {
        this.ax25 = ax25;
    }

    @Override
    public List<Panel> panels() {
        return List.of(new Panel(Panel.LINKS, "AX.25 links", ax25.links()));
    }
}

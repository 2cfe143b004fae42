package radio.trellis.dstar.internal.osgi;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.status.Panel;
import radio.trellis.api.status.StatusSource;

/** Who talked last, for the web page. The links are left out, since they hold people's internet addresses. */
@Component
public final class DstarStatus implements StatusSource {
    private final DstarCommands dstar;

    @Activate
    public DstarStatus(@Reference DstarCommands dstar) {
        this.dstar = dstar;
    }

    @Override
    public List<Panel> panels() {
        return dstar.isConfigured() ? List.of(new Panel("D-STAR", "Last heard", dstar.heard())) : List.of();
    }
}

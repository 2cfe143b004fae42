package radio.trellis.dstar.internal.osgi;

import java.util.Set;
import radio.trellis.api.service.Running;
import radio.trellis.dstar.internal.stream.Reporting;

/** The running service of one section, as the commands reach it. */
public interface Part {
    String section();

    Set<String> blocked();

    Running<? extends Reporting> running();
}

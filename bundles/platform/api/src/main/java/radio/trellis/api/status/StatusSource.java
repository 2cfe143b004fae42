package radio.trellis.api.status;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * An OSGi service that puts a plugin on the web page and in its JSON API. Anybody who can reach the page sees this, so
 * give no mail and no secret. It is asked every few seconds while somebody looks, on a thread that may wait.
 */
@ConsumerType
@FunctionalInterface
public interface StatusSource {
    List<Panel> panels();

    /** Lines for the drawing of the network. */
    default List<Edge> edges() {
        return List.of();
    }
}

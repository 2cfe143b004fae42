package radio.trellis.config.internal;

import java.util.List;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.config.internal.plan.Difference;
import radio.trellis.config.internal.plan.Setting;
import radio.trellis.config.internal.schema.Schema;

/** What the configuration needs of the framework around it. */
public interface Platform {
    /** What the installed plugins declare now. */
    Schema schema();

    List<SectionCheck> checks(String pid);

    /** The configurations that came from the file. None until the node has started. */
    List<Setting> current();

    /** Makes the changes and waits for components to settle. Returns what went wrong with any of them. */
    List<String> apply(Difference difference);

    /** Disconnects whatever belonged to sections that are gone. */
    void releaseAbandoned();
}

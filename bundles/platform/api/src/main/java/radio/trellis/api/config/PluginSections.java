package radio.trellis.api.config;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** The OSGi service through which whoever installs a plugin keeps trellis.conf in step with it. */
@ProviderType
public interface PluginSections {
    /**
     * The errors that trellis.conf would gain if an installed bundle took the place of the one that has its name. Only
     * its Metatype is asked, since its {@link SectionCheck}s cannot run until it is started.
     */
    List<Problem> objectionsTo(long bundleId);

    /**
     * Call it whenever plugins have come or gone. It applies the sections that no running plugin read the last time,
     * and waits for their components to start.
     */
    void applyNew();
}

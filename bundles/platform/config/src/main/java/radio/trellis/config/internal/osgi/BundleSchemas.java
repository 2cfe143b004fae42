package radio.trellis.config.internal.osgi;

import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.function.Predicate;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.admin.Plugins;
import radio.trellis.config.internal.schema.Form;
import radio.trellis.config.internal.schema.MetatypeReader;
import radio.trellis.config.internal.schema.Schema;

/** Reads the Metatype of bundles, any of which may be in the middle of an update. */
final class BundleSchemas {
    private static final Logger LOG = LoggerFactory.getLogger(BundleSchemas.class);

    private BundleSchemas() {}

    static String pluginName(Bundle bundle) {
        return Plugins.nameOf(String.valueOf(bundle.getSymbolicName()));
    }

    static Schema read(List<Bundle> bundles, Predicate<Bundle> running) {
        MetatypeReader reader = new MetatypeReader();
        List<Form> forms = new ArrayList<>();
        for (Bundle bundle : bundles) {
            String plugin = pluginName(bundle);
            try {
                forms.addAll(reader.read(plugin, running.test(bundle), metatypeOf(bundle)));
            } catch (IOException | RuntimeException e) {
                // An update may remove the old version meanwhile, and Felix then throws at its closed JAR.
                if (bundle.getState() != Bundle.UNINSTALLED) {
                    LOG.warn("Cannot read the keys of the plugin {}: {}", plugin, e.getMessage());
                }
            }
        }
        return new Schema(forms);
    }

    /** Unlike {@code findEntries}, this does not make the framework resolve a bundle that is being replaced. */
    private static List<URL> metatypeOf(Bundle bundle) {
        Enumeration<String> paths = bundle.getBundleId() == 0 ? null : bundle.getEntryPaths("OSGI-INF/metatype/");
        return paths == null
                ? List.of()
                : Collections.list(paths).stream()
                        .filter(path -> path.endsWith(".xml"))
                        .sorted()
                        .map(bundle::getEntry)
                        .toList();
    }
}

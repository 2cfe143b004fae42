package radio.trellis.plugins.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.config.PluginSections;

/** trellis.conf, as it concerns a change. The service is looked up each time, since config may be what changes. */
final class Configuration {
    private static final Logger LOG = LoggerFactory.getLogger(Configuration.class);

    private final BundleContext system;

    Configuration(BundleContext system) {
        this.system = system;
    }

    List<String> objectionsTo(Bundle candidate) {
        List<String> objections = new ArrayList<>();
        ask(sections ->
                sections.objectionsTo(candidate.getBundleId()).forEach(found -> objections.add(found.toString())));
        return objections;
    }

    void applyNew() {
        ask(PluginSections::applyNew);
    }

    /** A broken config bundle must not stand in the way of its own replacement. */
    private void ask(Consumer<PluginSections> question) {
        try {
            ServiceReference<?>[] found = system.getAllServiceReferences(PluginSections.class.getName(), null);
            if (found != null && system.getService(found[0]) instanceof PluginSections sections) {
                try {
                    question.accept(sections);
                } finally {
                    system.ungetService(found[0]);
                }
            }
        } catch (InvalidSyntaxException | RuntimeException | LinkageError e) {
            LOG.error("The plugin config failed to read trellis.conf for another plugin", e);
        }
    }
}

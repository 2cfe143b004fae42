package radio.trellis.config.internal.osgi;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.config.PluginSections;
import radio.trellis.api.config.Problem;
import radio.trellis.config.internal.ini.Problems;
import radio.trellis.config.internal.plan.Planner;
import radio.trellis.config.internal.plan.Tolerance;

/** Checks the file against a plugin that is about to be started. */
@Component
public final class PluginSectionsComponent implements PluginSections {
    private final BundleContext context;
    private final ConfigComponent config;

    @Activate
    public PluginSectionsComponent(BundleContext context, @Reference ConfigComponent config) {
        this.context = context;
        this.config = config;
    }

    @Override
    public List<Problem> objectionsTo(long bundleId) {
        Bundle candidate = context.getBundle(bundleId);
        List<Bundle> now = Stream.of(context.getBundles())
                .filter(bundle -> !bundle.equals(candidate))
                .toList();
        List<Bundle> then = Stream.of(context.getBundles())
                .filter(bundle -> bundle.equals(candidate)
                        || !BundleSchemas.pluginName(bundle).equals(BundleSchemas.pluginName(candidate)))
                .toList();
        try {
            String text = config.file().text();
            // A section that nobody reads now is no obstacle. One that only the old version reads is.
            Set<String> unread = new HashSet<>();
            List<Problem> before = errors(text, now, (pid, misspelt) -> {
                unread.add(pid);
                return true;
            });
            return errors(text, then, (pid, misspelt) -> unread.contains(pid)).stream()
                    .filter(error -> before.stream().noneMatch(old -> old.line() == error.line()))
                    .toList();
        } catch (IOException unreadable) {
            // The next reload says so. The plugin is given the settings that are in force.
            return List.of();
        }
    }

    @Override
    public void applyNew() {
        config.applyNew();
    }

    private static List<Problem> errors(String text, List<Bundle> bundles, Tolerance tolerance) {
        Problems problems = new Problems("trellis.conf");
        Planner.plan(text, BundleSchemas.read(bundles, any -> true), pid -> List.of(), tolerance, problems);
        return problems.outcome(List.of()).errors();
    }
}

package radio.trellis.plugins.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.osgi.framework.Bundle;
import radio.trellis.api.admin.PluginStatus;
import radio.trellis.api.admin.PluginStatus.Condition;
import radio.trellis.plugins.internal.store.Choice;
import radio.trellis.plugins.internal.store.Choices;
import radio.trellis.plugins.internal.store.Shipped;
import radio.trellis.plugins.internal.store.Source;

/** Compares what the sysop chose with what runs. */
final class Listing {
    private final Bundles bundles;
    private final Health health;
    private final Shipped shipped;

    Listing(Bundles bundles, Health health, Shipped shipped) {
        this.bundles = bundles;
        this.health = health;
        this.shipped = shipped;
    }

    static String whyUnresolved(Bundles bundles, Bundle bundle) {
        return Requirements.unmet(bundle, List.of(bundles.system().getBundles())).stream()
                .findFirst()
                .orElse("needs a plugin that cannot start");
    }

    static PluginStatus ofFile(String file, Condition condition, String detail) {
        return new PluginStatus(file, "", condition, false, Optional.empty(), detail);
    }

    Set<String> names(Choices choices) {
        Set<String> names = new TreeSet<>(choices.plugins().keySet());
        bundles.byName().forEach((name, bundle) -> {
            if (Bundles.isReplaceable(bundle) || Shipped.isKernel(name)) {
                names.add(name);
            }
        });
        return names;
    }

    List<PluginStatus> plugins(Choices choices) {
        Map<String, Bundle> installed = bundles.byName();
        return names(choices).stream()
                .map(name -> {
                    Choice choice = shipped.choice(choices, name);
                    Bundle bundle = installed.get(name);
                    return bundle == null ? absent(name, choice) : present(name, choice, bundle);
                })
                .toList();
    }

    private PluginStatus absent(String name, Choice choice) {
        boolean damaged = choice.current().isStored();
        return new PluginStatus(
                name,
                damaged ? choice.current().version().toString() : "",
                damaged ? Condition.FAULTY : Condition.REMOVED,
                false,
                previous(name, choice),
                damaged ? "its JAR could not be installed; see the log" : "");
    }

    private PluginStatus present(String name, Choice choice, Bundle bundle) {
        Optional<String> fault = fault(choice, bundle);
        Condition well = Bundles.isActive(bundle) ? Condition.ACTIVE : Condition.STOPPED;
        return new PluginStatus(
                name,
                bundle.getVersion().toString(),
                fault.isPresent() ? Condition.FAULTY : well,
                !Bundles.source(bundle).isStored(),
                previous(name, choice),
                fault.orElse(""));
    }

    private Optional<String> fault(Choice choice, Bundle bundle) {
        if (!Bundles.isActive(bundle)) {
            return choice.stopped()
                    ? Optional.empty()
                    : Optional.of(
                            bundle.getState() == Bundle.INSTALLED
                                    ? whyUnresolved(bundles, bundle)
                                    : "failed to start; see the log");
        }
        if (choice.current().isStored() && !Bundles.source(bundle).isStored()) {
            return Optional.of(
                    "version " + choice.current().version() + " could not start, so the shipped one runs; see the log");
        }
        return health.fault(bundle);
    }

    private Optional<String> previous(String name, Choice choice) {
        Source source = choice.previous();
        if (source.equals(Source.SHIPPED)) {
            return shipped.find(name).map(jar -> jar.version().toString());
        }
        return Optional.of(source)
                .filter(Source::isStored)
                .map(stored -> stored.version().toString());
    }
}

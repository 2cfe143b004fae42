package radio.trellis.plugins.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.plugins.internal.store.Shipped;

/**
 * One changeover, from a running bundle to a resolved one beside it.
 *
 * <pre>
 * freeze - stop old - start new - well? - yes ------------------------ thaw
 *                                       - no - stop new - start old - thaw
 * </pre>
 *
 * <p>The old bundle stays installed throughout, so going back loads nothing, and this bundle can replace itself.
 */
final class Swap {
    private static final Logger LOG = LoggerFactory.getLogger(Swap.class);

    private final Bundles bundles;
    private final Health health;
    private final Supervisor supervisor;
    private final Configuration configuration;
    private final Optional<Bundle> old;
    private final Bundle candidate;
    private final List<Bundle> importers;
    private final List<Bundle> activeImporters;

    /** How each plugin that will notice the change was doing before it. */
    private final Map<Bundle, Before> affected = new LinkedHashMap<>();

    private record Before(List<String> services, List<String> failures, List<String> unsatisfied) {}

    Swap(
            Bundles bundles,
            Health health,
            Supervisor supervisor,
            Configuration configuration,
            Optional<Bundle> old,
            Bundle candidate) {
        this.bundles = bundles;
        this.health = health;
        this.supervisor = supervisor;
        this.configuration = configuration;
        this.old = old;
        this.candidate = candidate;
        this.importers = old.map(bundles::importersOf).orElse(List.of());
        this.activeImporters = importers.stream().filter(Bundles::isActive).toList();
        Bundle outgoing = old.orElse(candidate);
        for (Bundle bundle : Bundles.withServiceUsers(
                Stream.concat(Stream.of(outgoing), importers.stream()).toList())) {
            boolean replaced = bundle.equals(outgoing);
            // A failure that another plugin already had is no reason to go back. One of the new version's is.
            List<String> failures = health.failedActivations(bundle);
            affected.put(
                    replaced ? candidate : bundle,
                    new Before(
                            health.running(Bundles.name(bundle)),
                            replaced ? List.of() : failures,
                            health.unsatisfied(bundle)));
        }
    }

    /**
     * Returns how long the services were frozen.
     *
     * @param start false for a plugin that the sysop has stopped
     * @throws IllegalArgumentException once the old version is back, saying what was wrong with the new one
     */
    Duration run(boolean start) {
        boolean oldWasActive = old.filter(Bundles::isActive).isPresent();
        List<Supervisor.Replacement> frozen = new ArrayList<>();
        long began = supervisor.now();
        try {
            affected.keySet().stream()
                    .map(Bundles::name)
                    .distinct()
                    .forEach(name -> frozen.add(supervisor.replace(name)));
            try {
                old.ifPresent(this::withdraw);
                if (start) {
                    bundles.start(candidate);
                }
                restartImporters();
                if (!oldWasActive) {
                    // Its sections are not in force yet, and only they show whether it can start.
                    configuration.applyNew();
                }
                affected.forEach(this::requireWell);
            } catch (RuntimeException e) {
                withdraw(candidate);
                goBack(old.filter(unused -> oldWasActive));
                throw e;
            }
        } finally {
            frozen.forEach(Supervisor.Replacement::commit);
        }
        return Duration.ofNanos(supervisor.now() - began);
    }

    /** Stops one version, and wires those that import from it to the other. */
    private void withdraw(Bundle outgoing) {
        activeImporters.forEach(bundles::stop);
        bundles.stop(outgoing);
        if (!importers.isEmpty()) {
            Curtain curtain = new Curtain(bundles.system(), outgoing);
            try (curtain) {
                bundles.refresh(importers);
                bundles.wiring().resolveBundles(importers);
            }
        }
    }

    private void restartImporters() {
        for (Bundle importer : activeImporters) {
            if (importer.getState() == Bundle.INSTALLED) {
                throw new IllegalArgumentException(Bundles.name(importer) + " cannot use its packages");
            }
            bundles.restart(importer);
        }
    }

    private void goBack(Optional<Bundle> previous) {
        try {
            previous.ifPresent(bundles::restart);
            restartImporters();
        } catch (IllegalArgumentException e) {
            LOG.error("The version from before the update did not come back either: {}", e.getMessage());
        }
    }

    private void requireWell(Bundle bundle, Before before) {
        String name = Bundles.name(bundle);
        String whose = bundle.equals(candidate) ? "" : "in " + name + ", ";
        List<String> problems = new ArrayList<>(health.failedActivations(bundle));
        problems.removeAll(before.failures());
        // A version may drop or rename a service, but must not lose one by waiting for what will never come.
        if (Shipped.isEssential(name) || !health.running(name).containsAll(before.services())) {
            health.unsatisfied(bundle).stream()
                    .filter(waiting -> !before.unsatisfied().contains(waiting))
                    .forEach(problems::add);
        }
        if (!problems.isEmpty()) {
            throw new IllegalArgumentException(whose + problems.get(0));
        }
    }
}

package radio.trellis.plugins.internal;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.wiring.FrameworkWiring;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.time.Durations;
import radio.trellis.plugins.internal.store.PluginJar;
import radio.trellis.plugins.internal.store.Shipped;
import radio.trellis.plugins.internal.store.Source;

/** The framework's bundles, as plugins. It acts as the system bundle, so it works on while this bundle is replaced. */
final class Bundles {
    private static final Logger LOG = LoggerFactory.getLogger(Bundles.class);
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** A start that has hung holds locks that a stop needs, and stations are kept waiting meanwhile. */
    private static final Duration PATIENCE_WHILE_STARTING = Duration.ofSeconds(1);

    private final BundleContext system;
    private final Duration startTimeout;

    /** The starts that have not returned, even if they have been given up on. */
    private final Map<Bundle, CompletableFuture<Boolean>> starting = new ConcurrentHashMap<>();

    Bundles(BundleContext system, Duration startTimeout) {
        this.system = system;
        this.startTimeout = startTimeout;
    }

    static String name(Bundle bundle) {
        return PluginJar.pluginName(Objects.requireNonNullElse(bundle.getSymbolicName(), ""));
    }

    static Source source(Bundle bundle) {
        return Source.ofLocation(bundle.getLocation());
    }

    static boolean isActive(Bundle bundle) {
        return bundle.getState() == Bundle.ACTIVE;
    }

    /** False for the API, the core, and the libraries that they stand on. */
    static boolean isReplaceable(Bundle bundle) {
        return source(bundle).isStored() || Shipped.isReplaceable(String.valueOf(bundle.getSymbolicName()));
    }

    BundleContext system() {
        return system;
    }

    FrameworkWiring wiring() {
        return system.getBundle().adapt(FrameworkWiring.class);
    }

    /** One for each name. During an update there are two, and the one that runs counts. */
    Map<String, Bundle> byName() {
        Map<String, Bundle> found = new TreeMap<>();
        for (Bundle bundle : system.getBundles()) {
            found.merge(name(bundle), bundle, (older, newer) -> isActive(newer) && !isActive(older) ? newer : older);
        }
        return found;
    }

    Optional<Bundle> find(String name) {
        return Optional.ofNullable(byName().get(name));
    }

    /** The bundles that use this one's classes, directly or not. */
    List<Bundle> importersOf(Bundle bundle) {
        return wiring().getDependencyClosure(List.of(bundle)).stream()
                .filter(other -> !other.equals(bundle) && other.getState() != Bundle.UNINSTALLED)
                .sorted()
                .toList();
    }

    /** These plugins, and all that use their services, directly or not. */
    static Set<Bundle> withServiceUsers(Collection<Bundle> providers) {
        Set<Bundle> found = new LinkedHashSet<>(providers);
        Deque<Bundle> unvisited = new ArrayDeque<>(providers);
        while (!unvisited.isEmpty()) {
            ServiceReference<?>[] services = unvisited.remove().getRegisteredServices();
            Stream.ofNullable(services)
                    .flatMap(Stream::of)
                    .flatMap(service -> Stream.ofNullable(service.getUsingBundles()))
                    .flatMap(Stream::of)
                    .filter(user -> isReplaceable(user) && found.add(user))
                    .forEach(unvisited::add);
        }
        return found;
    }

    /** Throws an {@link IllegalArgumentException} if the bundle throws, or takes longer than the sysop allows. */
    void start(Bundle bundle) {
        start(bundle, startTimeout);
    }

    /** The same for one that has been running, and so is given time however short the sysop's limit. */
    void restart(Bundle bundle) {
        start(bundle, Collections.max(List.of(startTimeout, PATIENCE)));
    }

    private void start(Bundle bundle, Duration patience) {
        try {
            Threads.within(patience, step(() -> startAndTrack(bundle)));
        } catch (ExecutionException e) {
            LOG.error("plugin {} failed to start", name(bundle), e.getCause());
            throw new IllegalArgumentException(name(bundle) + " failed to start: " + rootCause(e), e);
        } catch (TimeoutException e) {
            LOG.error("plugin {} hung while starting", name(bundle), e);
            throw new IllegalArgumentException(name(bundle) + " did not start in " + Durations.format(patience), e);
        }
    }

    private void startAndTrack(Bundle bundle) throws BundleException {
        CompletableFuture<Boolean> returned = new CompletableFuture<>();
        starting.put(bundle, returned);
        try {
            bundle.start();
        } finally {
            starting.remove(bundle, returned);
            returned.complete(true);
        }
    }

    /** A plugin that throws or hangs as it stops must not keep its successor from starting. */
    void stop(Bundle bundle) {
        insist(bundle, "stop", bundle::stop);
    }

    /** Uninstalls a bundle that nobody imports from, and lets its classes go. */
    void discard(Bundle bundle) {
        Residue residue = new Residue(system.getBundle());
        CompletableFuture<Boolean> hungStart = starting.get(bundle);
        insist(bundle, "uninstall", () -> {
            bundle.uninstall();
            if (wiring().getRemovalPendingBundles().contains(bundle)) {
                refresh(List.of(bundle));
            }
            residue.forget(bundle);
        });
        if (hungStart != null && bundle.getState() != Bundle.UNINSTALLED) {
            // If it ever does start, it must not run beside the version that took its place.
            Threads.start("trellis-plugin-change", () -> {
                hungStart.join();
                discard(bundle);
            });
        }
    }

    /**
     * Gives stopped bundles new class loaders. Naming them keeps the framework from restarting any other.
     *
     * <p>Quirk: Felix would wait for ever for one that has hung as it stopped, holding the lock that every other
     * change needs. So that one is left as it is, and so is any that it imports from.
     */
    void refresh(Collection<Bundle> stopped) {
        List<Bundle> free = stopped.stream()
                .filter(bundle -> wiring().getDependencyClosure(List.of(bundle)).stream()
                        .noneMatch(user -> user.getState() == Bundle.STARTING || user.getState() == Bundle.STOPPING))
                .toList();
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        wiring().refreshBundles(free, event -> done.complete(true));
        done.join();
    }

    private void insist(Bundle bundle, String verb, Step step) {
        try {
            Threads.within(starting.containsKey(bundle) ? PATIENCE_WHILE_STARTING : PATIENCE, step(step));
        } catch (ExecutionException | TimeoutException e) {
            LOG.error("plugin {} did not {} cleanly", name(bundle), verb, e);
        }
    }

    private static Callable<Boolean> step(Step step) {
        return () -> {
            step.run();
            return true;
        };
    }

    private static Throwable rootCause(Throwable thrown) {
        return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .reduce(thrown, (outer, inner) -> inner);
    }

    @FunctionalInterface
    private interface Step {
        void run() throws BundleException;
    }
}

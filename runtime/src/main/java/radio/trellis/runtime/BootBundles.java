package radio.trellis.runtime;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.wiring.FrameworkWiring;
import org.osgi.service.condition.Condition;
import radio.trellis.plugins.internal.store.BootPlan;
import radio.trellis.plugins.internal.store.Source;

/**
 * Starts the bundles that the sysop's choices call for. The framework's own cache is empty at every start.
 *
 * <p>A plugin that fails is reported, and the node goes on without it; or with the shipped version, if it overrode one.
 */
final class BootBundles {
    /** Logging is first, so that it sees the rest start. */
    private static final List<String> START_FIRST = List.of("pax-logging", "configadmin");

    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final BundleContext framework;
    private final BootReport report;

    /** The sysop's bundles that run in place of a shipped one, with that one's JAR. */
    private final Map<Bundle, Path> overrides = new LinkedHashMap<>();

    BootBundles(BundleContext framework, Consumer<String> warnings) {
        this.framework = framework;
        this.report = new BootReport(framework, warnings);
    }

    /** {@code home} is only read: it is also what {@code trellis check} passes. */
    void start(Installation installation, Path home) throws IOException {
        List<Path> libraries = new ArrayList<>(installation.libraries());
        libraries.sort(Comparator.comparingInt(BootBundles::rank));
        libraries.stream().flatMap(jar -> installShipped(jar).stream()).toList().forEach(this::start);

        List<Bundle> toStart = new ArrayList<>();
        for (BootPlan.Entry entry : BootPlan.of(installation.bundles(), home, problem -> report.warn(problem, null))) {
            install(entry).filter(bundle -> !entry.stopped()).ifPresent(toStart::add);
        }
        // Before any starts, so that those which import from one find its shipped version.
        FrameworkWiring wiring = framework.getBundle().adapt(FrameworkWiring.class);
        for (Bundle override : List.copyOf(overrides.keySet())) {
            if (toStart.contains(override) && !wiring.resolveBundles(List.of(override))) {
                start(override);
                toStart.remove(override);
                retreat(override).ifPresent(toStart::add);
            }
        }
        for (Bundle bundle : toStart) {
            if (!start(bundle) && overrides.containsKey(bundle)) {
                retreat(bundle).ifPresent(this::start);
            }
        }
        replaceFailedOverrides();
    }

    /** Call it once the configuration is applied, which is when most components first start. */
    void finish() {
        replaceFailedOverrides();
        framework.registerService(
                Condition.class,
                Condition.INSTANCE,
                FrameworkUtil.asDictionary(Map.of(Condition.CONDITION_ID, BootPlan.READY)));
    }

    private void replaceFailedOverrides() {
        for (Bundle override : List.copyOf(overrides.keySet())) {
            // Without this service the node could not even be configured.
            boolean useless =
                    override.getSymbolicName().equals("trellis.config") && !report.hasService(EmbeddedNode.CONFIG_FILE);
            if (useless || report.hasFailedComponent(override)) {
                retreat(override).ifPresent(this::start);
            }
        }
    }

    private Optional<Bundle> install(BootPlan.Entry entry) {
        if (!entry.source().isStored()) {
            return installShipped(entry.jar());
        }
        // A copy, since a file in plugins/ may be overwritten at any time.
        try (InputStream in = Files.newInputStream(entry.jar())) {
            Bundle bundle = framework.installBundle(entry.source().location(0), in);
            entry.shipped().ifPresent(jar -> overrides.put(bundle, jar));
            return Optional.of(bundle);
        } catch (BundleException | IOException e) {
            report.warn(entry.jar() + " cannot be installed: " + e, e);
            return entry.shipped().flatMap(this::installShipped);
        }
    }

    private Optional<Bundle> installShipped(Path jar) {
        try {
            return Optional.of(framework.installBundle(location(jar)));
        } catch (BundleException e) {
            report.warn(jar + " cannot be installed: " + e.getMessage(), e);
            return Optional.empty();
        }
    }

    private boolean start(Bundle bundle) {
        if (bundle.getHeaders().get(Constants.FRAGMENT_HOST) != null) {
            return true;
        }
        return attempt(bundle, "start", () -> {
            bundle.start(Bundle.START_TRANSIENT);
            return true;
        });
    }

    /** Puts the shipped version in an override's place, for this run only. */
    private Optional<Bundle> retreat(Bundle override) {
        report.warn(
                override.getSymbolicName() + " " + override.getVersion() + " does not work; using the shipped version",
                null);
        Path jar = Objects.requireNonNull(overrides.remove(override));
        boolean gone = attempt(override, "be uninstalled", () -> {
            override.uninstall();
            return true;
        });
        Optional<Bundle> shipped = installShipped(jar);
        if (gone) {
            CompletableFuture<Boolean> rewired = new CompletableFuture<>();
            framework.getBundle().adapt(FrameworkWiring.class).refreshBundles(null, event -> rewired.complete(true));
            rewired.join();
        }
        return shipped;
    }

    /** The sysop's bundles get a thread and a time limit, so that one which hangs cannot keep the node down. */
    private boolean attempt(Bundle bundle, String verb, Callable<Boolean> step) {
        FutureTask<Boolean> task = new FutureTask<>(step);
        if (Source.ofLocation(bundle.getLocation()).isStored()) {
            Thread thread = new Thread(task, "trellis-plugin-boot");
            thread.setDaemon(true);
            thread.start();
        } else {
            task.run();
        }
        String cannot = bundle.getSymbolicName() + " cannot " + verb + ": ";
        try {
            return task.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            report.warn(cannot + Objects.requireNonNullElse(e.getCause(), e).getMessage(), e.getCause());
        } catch (TimeoutException e) {
            task.cancel(true);
            report.warn(cannot + "it hung for " + PATIENCE.toSeconds() + "s", null);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return false;
    }

    /** By reference, so that nothing is copied to the cache. Felix decodes only the percent escapes. */
    private static String location(Path jar) {
        return "reference:file:" + jar.toString().replace("%", "%25");
    }

    private static int rank(Path jar) {
        return IntStream.range(0, START_FIRST.size())
                .filter(rank -> String.valueOf(jar.getFileName()).contains(START_FIRST.get(rank)))
                .findFirst()
                .orElse(START_FIRST.size());
    }
}

package radio.trellis.plugins.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import radio.trellis.api.common.Registration;
import radio.trellis.plugins.internal.store.PluginJar;
import radio.trellis.plugins.internal.store.Source;

/** Installs a JAR beside the version that is running, and checks all that can be checked without starting it. */
final class Preflight {
    private static final int MOST_PROBLEMS_SHOWN = 5;

    private final Bundles bundles;
    private final Health health;
    private final Configuration configuration;

    Preflight(Bundles bundles, Health health, Configuration configuration) {
        this.bundles = bundles;
        this.health = health;
        this.configuration = configuration;
    }

    /** Returns a resolved bundle, or throws with nothing changed. */
    Bundle prepare(Source source, PluginJar jar, Optional<Bundle> old) throws IOException {
        Registration curtain = old.<Registration>map(running -> new Curtain(bundles.system(), running))
                .orElse(() -> {});
        try (curtain) {
            Bundle candidate = install(source, jar.file());
            try {
                check(candidate, old);
                return candidate;
            } catch (IOException | RuntimeException e) {
                bundles.discard(candidate);
                throw e;
            }
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    jar.name() + " " + jar.version() + " " + e.getMessage() + ". Nothing was changed.", e);
        }
    }

    private Bundle install(Source source, Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return bundles.system().installBundle(source.location(System.nanoTime()), in);
        } catch (BundleException e) {
            throw new IllegalArgumentException("cannot be installed: " + e.getMessage(), e);
        }
    }

    private void check(Bundle candidate, Optional<Bundle> old) throws IOException {
        if (Requirements.exportsApi(candidate)) {
            throw new IllegalArgumentException("carries a copy of the Trellis API, which it must only import");
        }
        if (!bundles.wiring().resolveBundles(List.of(candidate))) {
            List<Bundle> providers = new ArrayList<>(List.of(bundles.system().getBundles()));
            old.ifPresent(providers::remove);
            refuseFor("", Requirements.unmet(candidate, providers));
            throw new IllegalArgumentException("needs packages in versions that cannot be used together on this node");
        }
        if (old.isPresent()) {
            refuseFor("", Requirements.withdrawn(old.get(), candidate));
            refuseFor(
                    "",
                    bundles.importersOf(old.get()).stream()
                            .filter(importer -> !Bundles.isReplaceable(importer))
                            .map(fixed -> "would restart " + Bundles.name(fixed)
                                    + ", which uses the running version's classes")
                            .toList());
        }
        List<Class<?>> components = Classes.ofComponents(candidate);
        refuseFor("does not accept the configuration: ", configuration.objectionsTo(candidate));
        if (!health.running(Bundles.name(candidate)).isEmpty()) {
            Classes.preload(candidate, components);
        }
    }

    private static void refuseFor(String lead, List<String> problems) {
        if (!problems.isEmpty()) {
            int more = problems.size() - MOST_PROBLEMS_SHOWN;
            throw new IllegalArgumentException(problems.stream()
                    .limit(MOST_PROBLEMS_SHOWN)
                    .collect(Collectors.joining("; ", lead, more > 0 ? "; and " + more + " more" : "")));
        }
    }
}

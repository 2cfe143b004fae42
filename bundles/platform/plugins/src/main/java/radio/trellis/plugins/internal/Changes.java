package radio.trellis.plugins.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.osgi.framework.Bundle;
import radio.trellis.api.admin.PluginChange;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.plugins.internal.store.Choice;
import radio.trellis.plugins.internal.store.Choices;
import radio.trellis.plugins.internal.store.PluginJar;
import radio.trellis.plugins.internal.store.Shipped;
import radio.trellis.plugins.internal.store.Source;
import radio.trellis.plugins.internal.store.Store;

/** Carries out the sysop's changes, and records them. The caller makes one at a time. */
final class Changes {
    private final Bundles bundles;
    private final Health health;
    private final Supervisor supervisor;
    private final Configuration configuration;
    private final Preflight preflight;
    private final Store store;
    private final Shipped shipped;
    private final List<Bundle> retired = new ArrayList<>();

    Changes(
            Bundles bundles,
            Health health,
            Supervisor supervisor,
            Configuration configuration,
            Store store,
            Shipped shipped) {
        this.bundles = bundles;
        this.health = health;
        this.supervisor = supervisor;
        this.configuration = configuration;
        this.preflight = new Preflight(bundles, health, configuration);
        this.store = store;
        this.shipped = shipped;
    }

    PluginChange install(Path file) throws IOException {
        String digest = PluginJar.digest(file);
        PluginJar jar = PluginJar.verify(file);
        requireReplaceable(jar.name());
        return put(jar.name(), store.keep(jar, digest));
    }

    /** Like {@link #install}, but leaves a plugin alone that already runs from this very JAR. */
    PluginChange installDropped(Path file, String digest) throws IOException {
        PluginJar jar = PluginJar.verify(file);
        requireReplaceable(jar.name());
        Source source = store.keep(jar, digest);
        Optional<Bundle> same = bundles.find(jar.name())
                .filter(bundle ->
                        Bundles.isActive(bundle) && Bundles.source(bundle).equals(source));
        if (same.isEmpty()) {
            return put(jar.name(), source);
        }
        draft(jar.name(), source).commit();
        return done(label(same.get()) + " is installed");
    }

    PluginChange update(String name, Path file) throws IOException {
        Bundle old = installed(name);
        String inFile = PluginJar.verify(file).name();
        if (!inFile.equals(Bundles.name(old))) {
            throw new IllegalArgumentException(file.getFileName() + " is the plugin " + inFile + ", not " + name);
        }
        return install(file);
    }

    PluginChange update(String name) throws IOException {
        return put(name, Bundles.source(installed(name)));
    }

    PluginChange rollback(String name) throws IOException {
        Choice choice = choice(name);
        if (choice.previous().equals(Source.NONE)) {
            throw new IllegalArgumentException(label(installed(name)) + " has no earlier version to go back to");
        }
        return put(name, choice.previous(), "rolled back");
    }

    PluginChange restore(String name) throws IOException {
        requireReplaceable(name);
        return put(name, Source.SHIPPED, "restored");
    }

    /** The file that a plugin came from has been deleted. */
    PluginChange withdraw(String name) throws IOException {
        return shipped.find(name).isPresent() ? restore(name) : remove(name);
    }

    PluginChange remove(String name) throws IOException {
        requireDispensable(name, "removed");
        // One whose stored JAR is damaged has a choice but no bundle.
        Optional<Bundle> bundle = choice(name).current().isStored() ? bundles.find(name) : Optional.of(installed(name));
        List<Bundle> importers = bundle.map(bundles::importersOf).orElse(List.of());
        if (!importers.isEmpty()) {
            throw new IllegalArgumentException(name + " cannot be removed while its packages are used by "
                    + importers.stream().map(Bundles::name).collect(Collectors.joining(", ")));
        }
        draft(name, Source.NONE).commit();
        bundle.ifPresent(this::shutDown);
        bundle.ifPresent(retired::add);
        return done("removed " + name + "; plugin:rollback " + name + " brings it back");
    }

    PluginChange stop(String name) throws IOException {
        requireDispensable(name, "stopped");
        Bundle bundle = installed(name);
        store.write(store.read().with(name, choice(name).withStopped(true)));
        shutDown(bundle);
        return done("stopped " + label(bundle));
    }

    PluginChange start(String name) throws IOException {
        Bundle bundle = installed(name);
        if (!bundles.wiring().resolveBundles(List.of(bundle))) {
            throw new IllegalArgumentException(label(bundle) + " " + Listing.whyUnresolved(bundles, bundle));
        }
        Store.Draft record = store.draft(store.read().with(name, choice(name).withStopped(false)));
        bundles.start(bundle);
        record.commit();
        configuration.applyNew();
        health.failedActivations(bundle).stream().findFirst().ifPresent(failure -> {
            throw new IllegalArgumentException(label(bundle) + " was started, but " + failure);
        });
        return done("started " + label(bundle));
    }

    /** Call it last: the version that is discarded may be the one that this code belongs to. */
    void discardRetired() {
        List<Bundle> going = List.copyOf(retired);
        retired.clear();
        going.forEach(bundles::discard);
    }

    private PluginChange put(String name, Source source) throws IOException {
        return put(name, source, "updated");
    }

    private PluginChange put(String name, Source source, String verb) throws IOException {
        PluginJar jar = jar(name, source);
        Optional<Bundle> old = bundles.find(name);
        boolean start = !choice(name).stopped();
        Store.Draft record = draft(name, source);
        Bundle candidate = preflight.prepare(source, jar, old);
        Duration pause;
        try {
            pause = new Swap(bundles, health, supervisor, configuration, old, candidate).run(start);
        } catch (RuntimeException e) {
            retired.add(candidate);
            configuration.applyNew();
            throw new IllegalArgumentException(
                    label(candidate) + " did not work: " + e.getMessage() + ". "
                            + old.map(kept -> "Went back to " + kept.getVersion() + ".")
                                    .orElse("It was not installed."),
                    e);
        }
        old.ifPresent(retired::add);
        record.commit();
        configuration.applyNew();
        String what = old.map(was -> verb + " " + label(was) + " to " + jar.version())
                .orElse("installed " + label(candidate));
        String how =
                !start ? "; it stays stopped" : old.isEmpty() ? "" : " with a pause of " + pause.toMillis() + " ms";
        return new PluginChange(what + how, pause);
    }

    private PluginJar jar(String name, Source source) {
        if (!source.isStored()) {
            return shipped.find(name)
                    .orElseThrow(() -> new IllegalArgumentException("no plugin named " + name + " comes with Trellis"));
        }
        return PluginJar.verify(store.file(source));
    }

    private Store.Draft draft(String name, Source source) throws IOException {
        Choices choices = store.read();
        Choice next = shipped.choice(choices, name).movedTo(source, shipped.version(name));
        boolean untouched = next.equals(shipped.choice(Choices.EMPTY, name))
                && !choices.plugins().containsKey(name);
        return store.draft(untouched ? choices : choices.with(name, next));
    }

    private Choice choice(String name) throws IOException {
        return shipped.choice(store.read(), name);
    }

    private void shutDown(Bundle bundle) {
        bundles.stop(bundle);
        supervisor.releaseAbandoned();
        configuration.applyNew();
    }

    private Bundle installed(String name) {
        requireReplaceable(name);
        return bundles.find(name)
                .orElseThrow(
                        () -> new IllegalArgumentException("there is no plugin named " + name + "; see plugin:list"));
    }

    private void requireReplaceable(String name) {
        if (bundles.find(name).filter(bundle -> !Bundles.isReplaceable(bundle)).isPresent()) {
            throw new IllegalArgumentException(name
                    + " is part of what plugins stand on; it changes only with an upgrade of Trellis and a restart");
        }
    }

    private static void requireDispensable(String name, String verb) {
        if (Shipped.isEssential(name)) {
            throw new IllegalArgumentException(
                    name + " can be updated but not " + verb + ", since the node cannot be managed without it");
        }
    }

    private static String label(Bundle bundle) {
        return Bundles.name(bundle) + " " + bundle.getVersion();
    }

    private static PluginChange done(String summary) {
        return new PluginChange(summary, Duration.ZERO);
    }
}

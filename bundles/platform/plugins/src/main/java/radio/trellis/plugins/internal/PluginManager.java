package radio.trellis.plugins.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.admin.PluginChange;
import radio.trellis.api.admin.PluginStatus;
import radio.trellis.api.admin.Plugins;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.config.Format;
import radio.trellis.api.service.Home;
import radio.trellis.api.text.AirText;
import radio.trellis.plugins.internal.store.Choices;
import radio.trellis.plugins.internal.store.PluginJar;
import radio.trellis.plugins.internal.store.Shipped;
import radio.trellis.plugins.internal.store.Store;

/** The {@code [plugins]} section, and the service that makes one change at a time. */
@Component(
        service = {Plugins.class, PluginManager.class},
        immediate = true,
        configurationPid = "trellis.plugins")
@Designate(ocd = PluginManager.Config.class)
public final class PluginManager implements Plugins {
    private static final Logger LOG = LoggerFactory.getLogger(PluginManager.class);

    @ObjectClassDefinition(name = "plugins", description = "How plugins are installed and updated. It may be left out.")
    public @interface Config {
        @AttributeDefinition(
                name = Format.DURATION,
                min = "1000",
                max = "600000",
                description = "How long a new version may take to start before the old one is brought back.")
        long startTimeout() default 20_000;
    }

    /** The core's object, so that this bundle's successor waits for the change that started it. */
    private final Object oneAtATime;

    private final Store store;
    private final Supplier<Parts> newParts;
    private final Path dropped;
    private @Nullable Parts parts;
    private volatile boolean closed;

    private record Parts(Changes changes, Listing listing, DropFolder folder) {}

    @FunctionalInterface
    private interface Work<T> {
        T with(Parts parts) throws IOException;
    }

    @Activate
    public PluginManager(
            BundleContext context,
            @Reference Home home,
            @Reference Supervisor supervisor,
            @Reference ServiceComponentRuntime components,
            Config config) {
        BundleContext system = context.getBundle(0).getBundleContext();
        Duration patience = Duration.ofMillis(config.startTimeout());
        this.oneAtATime = supervisor;
        this.store = new Store(home.data());
        this.dropped = home.plugins();
        this.newParts = () -> {
            Bundles bundles = new Bundles(system, patience);
            Health health = new Health(components, supervisor);
            Shipped shipped = shipped(system);
            Changes changes = new Changes(bundles, health, supervisor, new Configuration(system), store, shipped);
            return new Parts(changes, new Listing(bundles, health, shipped), new DropFolder(dropped, store, changes));
        };
    }

    @Deactivate
    void close() {
        closed = true;
    }

    @Override
    public List<PluginStatus> list() {
        // In the middle of a change, the old version would look faulty and the new one accepted.
        synchronized (oneAtATime) {
            return statuses();
        }
    }

    private List<PluginStatus> statuses() {
        List<PluginStatus> all = new ArrayList<>();
        Choices choices = Choices.EMPTY;
        try {
            choices = store.read();
        } catch (IOException e) {
            all.add(Listing.ofFile(
                    "choices.properties", PluginStatus.Condition.REFUSED, String.valueOf(e.getMessage())));
        }
        all.addAll(0, parts().listing().plugins(choices));
        all.addAll(parts().folder().strays(choices));
        return all;
    }

    @Override
    public PluginChange install(Path jar) {
        return change(with -> with.changes().install(jar));
    }

    @Override
    public PluginChange update(String name, Path jar) {
        return change(with -> with.changes().update(spelt(name), jar));
    }

    @Override
    public PluginChange update(String name) {
        return change(with -> with.changes().update(spelt(name)));
    }

    @Override
    public PluginChange rollback(String name) {
        return change(with -> with.changes().rollback(spelt(name)));
    }

    @Override
    public PluginChange restore(String name) {
        return change(with -> with.changes().restore(spelt(name)));
    }

    @Override
    public PluginChange remove(String name) {
        return change(with -> {
            String plugin = spelt(name);
            PluginChange removed = with.changes().remove(plugin);
            with.folder().deleteFilesOf(plugin);
            return removed;
        });
    }

    @Override
    public PluginChange start(String name) {
        return change(with -> with.changes().start(spelt(name)));
    }

    @Override
    public PluginChange stop(String name) {
        return change(with -> with.changes().stop(spelt(name)));
    }

    /** Names ignore case, as they do in trellis.conf. */
    private String spelt(String typed) throws IOException {
        String name = PluginJar.pluginName(typed.strip());
        List<String> known = parts().listing().names(store.read()).stream()
                .filter(name::equalsIgnoreCase)
                .toList();
        return known.size() == 1 ? known.get(0) : name;
    }

    private PluginChange change(Work<PluginChange> work) {
        return Threads.uninterrupted(() -> exclusively(with -> {
            try {
                PluginChange change = work.with(with);
                LOG.info("{}", change.summary());
                return change;
            } catch (IllegalArgumentException e) {
                LOG.warn("{}", AirText.display(String.valueOf(e.getMessage())));
                throw e;
            }
        }));
    }

    /** Deals with what has changed in {@code plugins/}, given the names of the files that were written. */
    void scan(Set<String> written) {
        try {
            boolean more = !PluginJar.filesIn(dropped).isEmpty()
                    || !written.isEmpty()
                    || !store.read().drops().isEmpty();
            while (more && !closed) {
                more = exclusively(with -> with.folder().step(written));
            }
        } catch (IOException | IllegalArgumentException e) {
            if (!closed) {
                LOG.warn("Cannot deal with {}: {}", dropped, e.getMessage());
            }
        }
    }

    private <T> T exclusively(Work<T> work) {
        synchronized (oneAtATime) {
            if (closed) {
                throw new IllegalArgumentException("the plugin manager has just been restarted; try again");
            }
            try {
                return work.with(parts());
            } catch (IOException e) {
                throw new IllegalArgumentException(e instanceof FileSystemException ? e.toString() : e.getMessage(), e);
            } finally {
                tidy();
                parts().changes().discardRetired();
            }
        }
    }

    private void tidy() {
        try {
            store.tidy();
        } catch (IOException e) {
            LOG.debug("Unused JARs stay until the next change", e);
        }
    }

    /** Made on first use, so that a node whose plugins nobody touches starts sooner. */
    private synchronized Parts parts() {
        if (parts == null) {
            parts = newParts.get();
        }
        return parts;
    }

    private static Shipped shipped(BundleContext system) {
        String folder = system.getProperty("trellis.installation");
        try {
            return new Shipped(folder == null ? List.of() : PluginJar.filesIn(Path.of(folder, "bundles")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

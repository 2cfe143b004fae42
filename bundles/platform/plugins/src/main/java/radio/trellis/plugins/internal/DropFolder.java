package radio.trellis.plugins.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.admin.PluginStatus;
import radio.trellis.api.admin.PluginStatus.Condition;
import radio.trellis.api.text.AirText;
import radio.trellis.plugins.internal.store.Choice;
import radio.trellis.plugins.internal.store.Choices;
import radio.trellis.plugins.internal.store.PluginJar;
import radio.trellis.plugins.internal.store.Store;

/** The folder {@code plugins/}: a JAR put there is installed, and deleting it takes the plugin away again. */
final class DropFolder {
    private static final Logger LOG = LoggerFactory.getLogger(DropFolder.class);

    private final Path folder;
    private final Store store;
    private final Changes changes;
    private final Map<String, String> waiting = new ConcurrentHashMap<>();

    DropFolder(Path folder, Store store, Changes changes) {
        this.folder = folder;
        this.store = store;
        this.changes = changes;
    }

    /**
     * Deals with one file that is new, changed or gone.
     *
     * @param due names of files to try even though they were seen before; each is taken out as it is tried
     * @return false if there was nothing left to do
     */
    boolean step(Set<String> due) throws IOException {
        Choices choices = store.read();
        List<Path> files = PluginJar.filesIn(folder);
        Set<String> names = files.stream().map(DropFolder::name).collect(Collectors.toSet());
        waiting.keySet().retainAll(names);
        for (Path file : files) {
            if (take(file, choices.drops().get(name(file)), due)) {
                return true;
            }
        }
        // A file that is still arriving may be the successor of one that has gone.
        Optional<String> gone = choices.drops().keySet().stream()
                .filter(name -> !names.contains(name) && waiting.isEmpty())
                .findFirst();
        if (gone.isPresent()) {
            forget(gone.get(), choices);
        }
        return gone.isPresent();
    }

    /** Deletes the files that a removed plugin came from, so that the folder does not claim otherwise. */
    void deleteFilesOf(String plugin) throws IOException {
        for (Path file : PluginJar.filesIn(folder)) {
            if (holds(file, plugin)) {
                Files.delete(file);
                store.write(store.read().withoutDrop(name(file)));
            }
        }
    }

    List<PluginStatus> strays(Choices choices) {
        Map<String, PluginStatus> found = new TreeMap<>();
        choices.drops()
                .forEach((name, drop) -> drop.refusal()
                        .ifPresent(reason -> found.put(name, Listing.ofFile(name, Condition.REFUSED, reason))));
        waiting.forEach((name, reason) -> found.put(name, Listing.ofFile(name, Condition.WAITING, reason)));
        return List.copyOf(found.values());
    }

    private boolean take(Path file, Choices.@Nullable Drop seen, Set<String> due) throws IOException {
        String name = name(file);
        String digest;
        try {
            digest = PluginJar.digest(file);
        } catch (IOException | IllegalArgumentException e) {
            // Too large, not yet readable, or renamed this instant: the next event tells.
            postpone(name, e);
            return false;
        }
        if (!due.remove(name) && seen != null && seen.digest().equals(digest)) {
            waiting.remove(name);
            return false;
        }
        Optional<String> refusal = Optional.empty();
        try {
            LOG.info(
                    "plugins/{}: {}",
                    AirText.display(name),
                    changes.installDropped(file, digest).summary());
            // It may be what a refused one was missing.
            store.read()
                    .drops()
                    .forEach((other, drop) -> drop.refusal()
                            .filter(reason -> !other.equals(name) && reason.contains(Requirements.NOT_PROVIDED))
                            .ifPresent(reason -> due.add(other)));
        } catch (PluginJar.IncompleteException e) {
            postpone(name, e);
            return false;
        } catch (IllegalArgumentException e) {
            refusal = Optional.of(String.valueOf(e.getMessage()));
            LOG.warn("plugins/{}: {}", AirText.display(name), AirText.display(refusal.get()));
        }
        waiting.remove(name);
        store.write(store.read().withDrop(name, new Choices.Drop(digest, refusal)));
        return true;
    }

    private void postpone(String name, Exception cause) {
        String reason = String.valueOf(cause.getMessage());
        if (!reason.equals(waiting.put(name, reason))) {
            LOG.info("Waiting: {}", AirText.display(reason));
        }
    }

    private void forget(String name, Choices choices) throws IOException {
        String digest = Objects.requireNonNull(choices.drops().get(name)).digest();
        Choices rest = choices.withoutDrop(name);
        store.write(rest);
        if (rest.drops().values().stream().anyMatch(renamed -> renamed.digest().equals(digest))) {
            return;
        }
        for (Map.Entry<String, Choice> plugin : rest.plugins().entrySet()) {
            if (plugin.getValue().current().hasDigest(digest)) {
                try {
                    LOG.info(
                            "plugins/{} is gone: {}",
                            AirText.display(name),
                            changes.withdraw(plugin.getKey()).summary());
                } catch (IllegalArgumentException e) {
                    LOG.warn("plugins/{} is gone, but {}", AirText.display(name), e.getMessage());
                }
            }
        }
    }

    private static boolean holds(Path file, String plugin) {
        try {
            return PluginJar.read(file).name().equals(plugin);
        } catch (IllegalArgumentException notAPlugin) {
            return false;
        }
    }

    private static String name(Path file) {
        return file.getFileName().toString();
    }
}

package radio.trellis.plugins.internal.store;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Decides which JARs a node starts with. It writes nothing. */
public final class BootPlan {
    /** The id of the condition that the launcher registers once the node is configured. */
    public static final String READY = "trellis.ready";

    /**
     * A bundle to install.
     *
     * @param shipped what to fall back on, if this overrides a shipped bundle
     */
    public record Entry(Source source, Path jar, boolean stopped, Optional<Path> shipped) {}

    private BootPlan() {}

    public static List<Entry> of(List<Path> shippedJars, Path home, Consumer<String> warnings) {
        Store store = new Store(home.resolve("data"));
        Choices choices = Choices.EMPTY;
        List<Path> dropped = List.of();
        try {
            choices = store.read();
            dropped = PluginJar.filesIn(home.resolve("plugins"));
        } catch (IOException e) {
            warnings.accept(String.valueOf(e.getMessage()));
        }
        if (choices.plugins().isEmpty() && dropped.isEmpty()) {
            return shippedJars.stream()
                    .map(jar -> new Entry(Source.SHIPPED, jar, false, Optional.empty()))
                    .toList();
        }
        Shipped shipped = new Shipped(shippedJars);
        Set<String> names = new LinkedHashSet<>(shipped.names());
        names.addAll(choices.plugins().keySet());
        Map<String, Entry> plan = new LinkedHashMap<>();
        for (String name : names) {
            Choice choice = shipped.choice(choices, name);
            Optional<Path> own = shipped.find(name).map(PluginJar::file);
            Choice recorded = choices.plugins().getOrDefault(name, choice);
            if (!recorded.current().equals(choice.current())) {
                warnings.accept("the shipped " + name + " " + shipped.version(name) + " is newer than your "
                        + recorded.current().version() + ", and runs in its place; 'plugin:restore " + name
                        + "' makes that final, 'plugin:rollback " + name + "' brings yours back");
            }
            if (choice.current().isStored()) {
                plan.put(name, new Entry(choice.current(), store.file(choice.current()), choice.stopped(), own));
            } else if (choice.current().equals(Source.SHIPPED)) {
                own.ifPresent(
                        jar -> plan.put(name, new Entry(Source.SHIPPED, jar, choice.stopped(), Optional.empty())));
            }
        }
        addNewcomers(plan, dropped, choices);
        return List.copyOf(plan.values());
    }

    /**
     * A new plugin that was dropped in while the node was down starts with the rest, since trellis.conf may already
     * have its section. A new version of a known one waits for the running node, which can check it and go back. So does one that exports packages, which shipped bundles could be wired to.
     */
    private static void addNewcomers(Map<String, Entry> plan, List<Path> dropped, Choices choices) {
        Set<String> known = Set.copyOf(plan.keySet());
        for (Path file : dropped) {
            if (!choices.drops().containsKey(file.getFileName().toString())) {
                sound(file)
                        .filter(found -> !known.contains(found.getKey()))
                        .ifPresent(found -> plan.put(found.getKey(), found.getValue()));
            }
        }
    }

    private static Optional<Map.Entry<String, Entry>> sound(Path file) {
        try {
            PluginJar jar = PluginJar.verify(file);
            Source source = Source.of(jar, PluginJar.digest(file));
            return Optional.of(Map.entry(jar.name(), new Entry(source, file, false, Optional.empty())))
                    .filter(found -> !jar.exportsPackages());
        } catch (IOException | IllegalArgumentException reportedOnceTheNodeRuns) {
            return Optional.empty();
        }
    }
}

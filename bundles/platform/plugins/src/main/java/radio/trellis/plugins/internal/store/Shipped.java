package radio.trellis.plugins.internal.store;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.osgi.framework.Version;

/** The bundles that came with Trellis. */
public final class Shipped {
    private final Map<String, PluginJar> jars = new TreeMap<>();

    public Shipped(List<Path> files) {
        files.stream().map(PluginJar::read).forEach(jar -> jars.put(jar.name(), jar));
    }

    /** Whether a shipped bundle can be changed: all of Trellis's own but the two that outlive every update. */
    public static boolean isReplaceable(String symbolicName) {
        return symbolicName.startsWith(PluginJar.OWN_PREFIX) && !isKernel(PluginJar.pluginName(symbolicName));
    }

    public static boolean isKernel(String name) {
        return name.equals("api") || name.equals("core");
    }

    /** Without these the sysop could not undo a change, even by restarting. */
    public static boolean isEssential(String name) {
        return Set.of("config", "plugins", "shell").contains(name);
    }

    public Set<String> names() {
        return Collections.unmodifiableSet(jars.keySet());
    }

    public Optional<PluginJar> find(String name) {
        return Optional.ofNullable(jars.get(name));
    }

    /** 0.0.0 for a plugin that is not shipped. */
    public Version version(String name) {
        return find(name).map(PluginJar::version).orElse(Version.emptyVersion);
    }

    /** What is in force for a plugin, now that these are the shipped bundles. */
    public Choice choice(Choices choices, String name) {
        Choice recorded = choices.plugins().get(name);
        return recorded == null ? Choice.untouched(jars.containsKey(name)) : recorded.given(version(name));
    }
}

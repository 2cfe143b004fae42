package radio.trellis.api.admin;

import java.nio.file.Path;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The OSGi service behind the {@code plugin:} commands. Every change outlasts a restart. Changes are made one at a
 * time and every call waits its turn, so never call from a service's thread or while a component is activated.
 *
 * <p>A change that is refused, or fails and is undone, throws an {@link IllegalArgumentException} whose message is
 * written for the sysop.
 */
@ProviderType
public interface Plugins {
    /** The name that the sysop knows a bundle by: its symbolic name, less the prefix of Trellis's own. */
    static String nameOf(String symbolicName) {
        String own = "trellis.";
        return symbolicName.startsWith(own) ? symbolicName.substring(own.length()) : symbolicName;
    }

    /** Every plugin by name, then the files in {@code plugins/} that could not be installed. */
    List<PluginStatus> list();

    /** Installs a JAR, or updates the plugin that has its name. The node keeps a copy of its own. */
    PluginChange install(Path jar);

    /** Like {@link #install}, but the JAR must be a version of the named plugin. */
    PluginChange update(String name, Path jar);

    /** Puts the JAR that is running through a full update. */
    PluginChange update(String name);

    /** Goes back to the version before the last update, or undoes a removal. */
    PluginChange rollback(String name);

    /** Goes back to the version that came with Trellis. */
    PluginChange restore(String name);

    /** Removes a plugin, and closes its connections in good order. */
    PluginChange remove(String name);

    PluginChange start(String name);

    /** Stops a plugin until {@link #start}, and closes its connections in good order. */
    PluginChange stop(String name);
}

package radio.trellis.plugins.internal;

import java.nio.file.Path;
import java.util.Locale;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Descriptor;
import org.apache.felix.service.command.Parameter;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.admin.PluginStatus;
import radio.trellis.api.admin.PluginStatus.Condition;
import radio.trellis.api.admin.Plugins;
import radio.trellis.api.text.Table;

/** The {@code plugin:} commands. */
@Component(
        service = PluginCommands.class,
        property = {
            "osgi.command.scope=plugin",
            "osgi.command.function=list",
            "osgi.command.function=install",
            "osgi.command.function=update",
            "osgi.command.function=rollback",
            "osgi.command.function=restore",
            "osgi.command.function=remove",
            "osgi.command.function=start",
            "osgi.command.function=stop"
        })
public final class PluginCommands {
    private static final String NAME = "the plugin, as plugin:list names it";

    private final Plugins plugins;

    @Activate
    public PluginCommands(@Reference Plugins plugins) {
        this.plugins = plugins;
    }

    @Descriptor("list the plugins, and what is wrong with any")
    public Table list(
            @Descriptor("include removed plugins")
                    @Parameter(
                            names = {"-a", "--all"},
                            presentValue = "true",
                            absentValue = "false")
                    boolean all) {
        Table table = new Table("Plugin", "Version", "State", "From", "Previous", "Detail");
        for (PluginStatus plugin : plugins.list()) {
            if (all || plugin.condition() != Condition.REMOVED) {
                table.add(
                        plugin.name(),
                        plugin.version(),
                        plugin.condition().name().toLowerCase(Locale.ROOT),
                        plugin.version().isEmpty() ? "" : plugin.shipped() ? "shipped" : "sysop",
                        plugin.previous().orElse(""),
                        plugin.detail());
            }
        }
        return table;
    }

    @Descriptor("install a plugin, or update the one that has its name")
    public String install(CommandSession session, @Descriptor("its JAR") String file) {
        return plugins.install(resolve(session, file)).summary();
    }

    @Descriptor("update a plugin, with nobody disconnected")
    public String update(
            CommandSession session, @Descriptor(NAME) String name, @Descriptor("its new JAR") String file) {
        return plugins.update(name, resolve(session, file)).summary();
    }

    @Descriptor("put the JAR that a plugin runs from through a full update")
    public String update(@Descriptor(NAME) String name) {
        return plugins.update(name).summary();
    }

    @Descriptor("go back to the version before the last update, or undo a removal")
    public String rollback(@Descriptor(NAME) String name) {
        return plugins.rollback(name).summary();
    }

    @Descriptor("go back to the version that came with Trellis")
    public String restore(@Descriptor(NAME) String name) {
        return plugins.restore(name).summary();
    }

    @Descriptor("remove a plugin, closing its connections")
    public String remove(@Descriptor(NAME) String name) {
        return plugins.remove(name).summary();
    }

    @Descriptor("start a plugin that was stopped")
    public String start(@Descriptor(NAME) String name) {
        return plugins.start(name).summary();
    }

    @Descriptor("stop a plugin until plugin:start, closing its connections")
    public String stop(@Descriptor(NAME) String name) {
        return plugins.stop(name).summary();
    }

    private static Path resolve(CommandSession session, String file) {
        Path directory = session.currentDir();
        return (directory == null ? Path.of(file) : directory.resolve(file)).toAbsolutePath();
    }
}

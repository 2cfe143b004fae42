package radio.trellis.config.internal.osgi;

import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.config.internal.ConfigCommands;

/** {@code node:reload}. */
@Component(
        service = ReloadCommand.class,
        property = {"osgi.command.scope=node", "osgi.command.function=reload"})
public final class ReloadCommand {
    private final ConfigFile file;

    @Activate
    public ReloadCommand(@Reference ConfigFile file) {
        this.file = file;
    }

    @Descriptor("Apply what has changed in trellis.conf. A file with an error changes nothing.")
    public String reload() {
        return ConfigCommands.report(file.reload());
    }
}

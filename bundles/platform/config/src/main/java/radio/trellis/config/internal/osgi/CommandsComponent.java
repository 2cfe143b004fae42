package radio.trellis.config.internal.osgi;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.config.internal.ConfigCommands;

/** The {@code config:} commands. */
@Component(
        service = CommandsComponent.class,
        property = {
            "osgi.command.scope=config",
            "osgi.command.function=keys",
            "osgi.command.function=remove",
            "osgi.command.function=set",
            "osgi.command.function=show",
            "osgi.command.function=unset"
        })
public final class CommandsComponent extends ConfigCommands {
    @Activate
    public CommandsComponent(@Reference ConfigFile file, @Reference ConfigComponent config) {
        super(file, config::schema);
    }
}

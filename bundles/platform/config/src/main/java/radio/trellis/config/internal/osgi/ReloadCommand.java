package radio.trellis.config.internal.osgi;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.api.config.Outcome;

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
        return report(file.reload());
    }

    static String report(Outcome outcome) {
        List<String> changes = outcome.orThrow().changes();
        return Stream.concat(
                        changes.isEmpty() ? Stream.of("nothing changed") : changes.stream(),
                        outcome.warnings().stream().map(warning -> "warning: " + warning))
                .collect(Collectors.joining("\n"));
    }
}

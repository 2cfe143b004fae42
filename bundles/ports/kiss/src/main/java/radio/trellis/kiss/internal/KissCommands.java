package radio.trellis.kiss.internal;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicy;
import radio.trellis.api.text.Table;

/** The {@code kiss:} commands. */
@Component(
        service = KissCommands.class,
        property = {"osgi.command.scope=kiss", "osgi.command.function=tncs", "osgi.command.function=clients"})
public final class KissCommands {
    private final Tncs tncs;

    @Reference(policy = ReferencePolicy.DYNAMIC)
    private final List<KissServerComponent> servers = new CopyOnWriteArrayList<>();

    @Activate
    public KissCommands(@Reference Tncs tncs) {
        this.tncs = tncs;
    }

    @Descriptor("List the KISS TNCs and the ports on them")
    public Table tncs() {
        return tncs.table();
    }

    @Descriptor("List the programs that are connected to the KISS servers")
    public Table clients() {
        Table table = new Table("Port", "Client", "From it", "To it", "Waiting");
        servers.forEach(server -> server.rows().forEach(row -> table.add(row.toArray())));
        return table;
    }
}

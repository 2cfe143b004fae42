package radio.trellis.axudp.internal;

import java.util.List;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.driver.SharedDevices;
import radio.trellis.api.service.Node;
import radio.trellis.api.text.Table;

/** The sockets that the AXUDP ports of this node share, and the {@code axudp:} commands. */
@Component(
        service = Tunnels.class,
        property = {"osgi.command.scope=axudp", "osgi.command.function=peers"})
public final class Tunnels {
    private final SharedDevices<AxudpSettings, Tunnel> devices;

    @Activate
    public Tunnels(@Reference Node node) {
        this.devices = new SharedDevices<>(node, Tunnel::new);
    }

    public void put(AxudpSettings settings) {
        devices.put(settings.port(), "axudp " + settings.listen(), settings);
    }

    public void remove(String port) {
        devices.remove(port);
    }

    @Descriptor("List the AXUDP peers, and the stations heard through them")
    public Table peers() {
        Table table = new Table("Port", "Call", "Host", "Address", "Heard");
        devices.ask(Tunnel::rows).stream().flatMap(List::stream).forEach(row -> table.add(row.toArray()));
        return table;
    }
}

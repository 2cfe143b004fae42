package radio.trellis.kiss.internal;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.driver.SharedDevices;
import radio.trellis.api.service.Node;
import radio.trellis.api.text.Table;

/** The TNCs that the KISS ports of this node share. */
@Component(service = Tncs.class)
public final class Tncs {
    private final SharedDevices<KissSettings, Tnc> devices;

    @Activate
    public Tncs(@Reference Node node) {
        this.devices = new SharedDevices<>(node, Tnc::new);
    }

    public void put(KissSettings settings) {
        devices.put(settings.port(), "kiss " + settings.address().target(), settings);
    }

    public void remove(String port) {
        devices.remove(port);
    }

    Table table() {
        Table table = new Table("Port", "TNC", "Channel", "Mode", "State");
        devices.ask(Tnc::rows).stream()
                .flatMap(List::stream)
                .forEach(row -> table.add(row.port(), row.device(), row.channel(), row.mode(), row.state()));
        return table;
    }
}

package radio.trellis.agwpe.internal.driver;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.driver.SharedDevices;
import radio.trellis.api.service.Node;

/** The connections that the AGWPE ports of this node share. */
@Component(service = Modems.class)
public final class Modems {
    private final SharedDevices<ModemSettings, Modem> devices;

    @Activate
    public Modems(@Reference Node node) {
        this.devices = new SharedDevices<>(node, Modem::new);
    }

    public void put(ModemSettings settings) {
        devices.put(settings.port(), "agwpe " + settings.address(), settings);
    }

    public void remove(String port) {
        devices.remove(port);
    }
}

package radio.trellis.loopback.internal;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.driver.SharedDevices;
import radio.trellis.api.service.Node;

/** Runs all loopback ports as one service, so that each can reach its partner. */
@Component(service = LoopbackPorts.class)
public final class LoopbackPorts {
    private final SharedDevices<Loopback.Settings, Loopback> devices;

    @Activate
    public LoopbackPorts(@Reference Node node) {
        this.devices = new SharedDevices<>(node, Loopback::new);
    }

    public void put(Loopback.Settings settings) {
        devices.put(settings.port(), "loopback", settings);
    }

    public void remove(String port) {
        devices.remove(port);
    }
}

package radio.trellis.kiss.internal;

import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;
import radio.trellis.api.connection.Address;

/** A {@code [port]} with {@code driver = kiss-serial}. */
@Component(configurationPid = SerialPortComponent.PID, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = SerialPortComponent.Config.class, factory = true)
public final class SerialPortComponent {
    static final String PID = "trellis.port.kiss-serial";
    static final int SPEED = 9600;

    private static final int BUFFER = 4096;

    @ObjectClassDefinition(name = "kiss-serial", description = "A KISS TNC on a serial line, USB or Bluetooth.")
    public interface Config extends TncKeys {
        @AttributeDefinition(description = "Such as /dev/ttyUSB0. A name under /dev/serial/by-id survives replugging.")
        String device();

        @AttributeDefinition(
                defaultValue = "" + SPEED,
                min = "50",
                max = "4000000",
                description = "Bits a second on the serial line, not on the air.")
        int speed();

        @AttributeDefinition(
                defaultValue = "none",
                description = "Flow control on the serial line.",
                options = {@Option(value = "none"), @Option(value = "rts-cts")})
        String flow();

        @AttributeDefinition(defaultValue = "" + BUFFER, min = "0", max = "1048576", description = BUFFER_MEANING)
        int tncBuffer();
    }

    private final Tncs tncs;
    private final String port;

    @Activate
    public SerialPortComponent(@Reference Tncs tncs, Map<String, Object> keys) {
        this.tncs = tncs;
        this.port = KissSettings.portOf(keys);
        change(keys);
    }

    /** In one step, or a TNC that other ports keep running would find this channel unused for a moment. */
    @Modified
    void change(Map<String, Object> keys) {
        Address line = Address.of(
                        Address.SERIAL,
                        KissSettings.get(keys, "device", String.class).orElseThrow())
                .with("speed", KissSettings.get(keys, "speed", Integer.class).orElse(SPEED))
                .with("flow", KissSettings.get(keys, "flow", String.class).orElse("none"));
        tncs.put(KissSettings.read(keys, line, BUFFER));
    }

    @Deactivate
    void stop() {
        tncs.remove(port);
    }
}

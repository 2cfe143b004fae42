package radio.trellis.kiss.internal;

import java.util.List;
import java.util.Locale;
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
import radio.trellis.api.config.Format;
import radio.trellis.api.connection.Address;

/** A {@code [port]} with {@code driver = kiss-serial}. */
@Component(configurationPid = SerialPortComponent.PID, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = SerialPortComponent.Config.class, factory = true)
public final class SerialPortComponent {
    static final String PID = "trellis.port.kiss-serial";

    @ObjectClassDefinition(name = "kiss-serial", description = "A KISS TNC on a serial line, USB or Bluetooth.")
    public @interface Config {
        String sectionName();

        @AttributeDefinition(description = "Such as /dev/ttyUSB0. A name under /dev/serial/by-id survives replugging.")
        String device();

        @AttributeDefinition(
                min = "50",
                max = "4000000",
                description = "Bits a second on the serial line, not on the air.")
        int speed() default 9600;

        @AttributeDefinition(
                description = "Flow control on the serial line.",
                options = {@Option(value = "none"), @Option(value = "rts-cts")})
        String flow() default "none";

        @AttributeDefinition(min = "0", max = "15", description = Keys.CHANNEL)
        int channel() default 0;

        @AttributeDefinition(description = Keys.ACK_MODE)
        boolean ackmode() default false;

        @AttributeDefinition(
                description = Keys.CHECKSUM,
                options = {@Option(value = "none"), @Option(value = "smack"), @Option(value = "bpq")})
        String checksum() default "none";

        @AttributeDefinition(min = "0", max = "255", description = Keys.PERSISTENCE)
        int persistence() default ChannelAccess.NOT_GIVEN;

        @AttributeDefinition(name = Format.DURATION, min = "0", max = "2550", description = Keys.SLOT_TIME)
        long slotTime() default ChannelAccess.NOT_GIVEN;

        @AttributeDefinition(name = Format.DURATION, min = "0", max = "2550", description = Keys.TX_TAIL)
        long txTail() default ChannelAccess.NOT_GIVEN;

        @AttributeDefinition(description = Keys.SEND_PARAMETERS)
        boolean sendParameters() default true;

        @AttributeDefinition(min = "0", max = "1048576", description = Keys.BUFFER)
        int tncBuffer() default 4096;

        @AttributeDefinition(description = Keys.TNC)
        String tnc() default "kiss";

        @AttributeDefinition(required = false, description = Keys.STARTUP)
        String[] startup() default {};
    }

    private final Tncs tncs;
    private final String port;

    @Activate
    public SerialPortComponent(@Reference Tncs tncs, Config config) {
        this.tncs = tncs;
        this.port = config.sectionName();
        tncs.put(settings(config));
    }

    /** In one step, or a TNC that other ports keep running would find this channel unused for a moment. */
    @Modified
    void change(Config config) {
        tncs.put(settings(config));
    }

    @Deactivate
    void stop() {
        tncs.remove(port);
    }

    private static KissSettings settings(Config config) {
        return new KissSettings(
                config.sectionName(),
                Address.of(Address.SERIAL, config.device())
                        .with("speed", config.speed())
                        .with("flow", config.flow().toLowerCase(Locale.ROOT)),
                config.channel(),
                config.ackmode(),
                config.tncBuffer(),
                ChannelAccess.of(config.sendParameters(), config.persistence(), config.slotTime(), config.txTail()),
                Checksum.named(config.checksum()),
                Startup.of(config.tnc(), List.of(config.startup())));
    }
}

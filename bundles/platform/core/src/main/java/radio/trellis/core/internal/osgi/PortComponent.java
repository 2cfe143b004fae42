package radio.trellis.core.internal.osgi;

import java.time.Duration;
import java.util.Locale;
import java.util.OptionalInt;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Format;
import radio.trellis.core.internal.port.PortSettings;
import radio.trellis.core.internal.port.PortTable;

/** The keys of a {@code [port]} section that do not depend on its driver. */
@Component(configurationPid = "trellis.port", configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = PortComponent.Config.class, factory = true)
public final class PortComponent {
    private static final int DRIVERS_CHOICE = -1;

    @ObjectClassDefinition(name = "port", description = "A radio channel. Its driver adds keys of its own.")
    public @interface Config {
        String sectionName();

        int sectionNumber();

        @AttributeDefinition(
                description = "What carries the frames: kiss-tcp, kiss-serial, agwpe, axudp, loopback, or a plugin's.")
        String driver();

        @AttributeDefinition(description = "Shown to callers, such as \"144.950 MHz, 1200 bit/s\".")
        String description() default "";

        @AttributeDefinition(name = Format.OWN_CALLSIGN, description = "For digipeating. By default the node's call.")
        String call() default "";

        @AttributeDefinition(
                min = "0",
                max = "100000000",
                description = "Bits a second on the air; 0 is a wire. By default 1200, but 0 for axudp and loopback.")
        int bitrate() default DRIVERS_CHOICE;

        @AttributeDefinition(
                name = Format.DURATION,
                min = "0",
                max = "2550",
                description = "From keying the transmitter to the first frame.")
        long txdelay() default 300;

        @AttributeDefinition(description = "Whether the radio can receive while it transmits.")
        boolean fullDuplex() default false;

        @AttributeDefinition(description = "With no, the port only listens.")
        boolean transmit() default true;
    }

    private final PortTable ports;
    private final String name;

    @Activate
    public PortComponent(@Reference CoreComponent core, Config config) {
        this.ports = core.ports();
        this.name = config.sectionName();
        ports.define(name, settings(config));
    }

    @Modified
    void change(Config config) {
        ports.define(name, settings(config));
    }

    @Deactivate
    void remove() {
        ports.remove(name);
    }

    private static PortSettings settings(Config config) {
        return new PortSettings(
                config.sectionNumber(),
                config.driver().toLowerCase(Locale.ROOT),
                config.description(),
                Callsign.tryParse(config.call()),
                config.bitrate() == DRIVERS_CHOICE ? OptionalInt.empty() : OptionalInt.of(config.bitrate()),
                Duration.ofMillis(config.txdelay()),
                config.fullDuplex(),
                config.transmit());
    }
}

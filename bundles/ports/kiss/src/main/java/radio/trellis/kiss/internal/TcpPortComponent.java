package radio.trellis.kiss.internal;

import java.util.List;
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
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Format;
import radio.trellis.api.connection.Address;

/** A {@code [port]} with {@code driver = kiss-tcp}. */
@Component(configurationPid = TcpPortComponent.PID, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = TcpPortComponent.Config.class, factory = true)
public final class TcpPortComponent {
    static final String PID = "trellis.port.kiss-tcp";

    @ObjectClassDefinition(name = "kiss-tcp", description = "A KISS TNC or software modem that is reached over TCP.")
    public @interface Config {
        String sectionName();

        @AttributeDefinition(name = Format.ENDPOINT, description = "Where the TNC listens, such as 127.0.0.1:8001.")
        String address();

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
        int tncBuffer() default 0;

        @AttributeDefinition(description = Keys.TNC)
        String tnc() default "kiss";

        @AttributeDefinition(required = false, description = Keys.STARTUP)
        String[] startup() default {};
    }

    private final Tncs tncs;
    private final String port;

    @Activate
    public TcpPortComponent(@Reference Tncs tncs, Config config) {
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
                Address.tcp(Endpoint.parse(config.address())),
                config.channel(),
                config.ackmode(),
                config.tncBuffer(),
                ChannelAccess.of(config.sendParameters(), config.persistence(), config.slotTime(), config.txTail()),
                Checksum.named(config.checksum()),
                Startup.of(config.tnc(), List.of(config.startup())));
    }
}

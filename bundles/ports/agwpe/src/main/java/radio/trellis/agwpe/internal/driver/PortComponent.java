package radio.trellis.agwpe.internal.driver;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.agwpe.internal.wire.Login;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Format;

/** A {@code [port]} with {@code driver = agwpe}. */
@Component(configurationPid = PortComponent.PID, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = PortComponent.Config.class, factory = true)
public final class PortComponent {
    static final String PID = "trellis.port.agwpe";

    @ObjectClassDefinition(name = "agwpe", description = "A radio of an AGWPE server, such as Dire Wolf or SoundModem.")
    public @interface Config {
        String sectionName();

        @AttributeDefinition(name = Format.ENDPOINT, description = "Where the server listens, such as 127.0.0.1:8000.")
        String address();

        @AttributeDefinition(min = "0", max = "255", description = "Which of the server's radios this is, from 0.")
        int channel() default 0;

        @AttributeDefinition(description = "For a server that needs a login.")
        String user() default "";

        @AttributeDefinition(type = AttributeType.PASSWORD, description = "For a server that needs a login.")
        String password() default "";
    }

    private final Modems modems;
    private final String port;

    @Activate
    public PortComponent(@Reference Modems modems, Config config) {
        this.modems = modems;
        this.port = config.sectionName();
        change(config);
    }

    /** In one step, or a connection that other ports keep running would find this channel unused for a moment. */
    @Modified
    void change(Config config) {
        modems.put(new ModemSettings(
                port, Endpoint.parse(config.address()), config.channel(), Login.of(config.user(), config.password())));
    }

    @Deactivate
    void stop() {
        modems.remove(port);
    }
}

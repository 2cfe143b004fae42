package radio.trellis.loopback.internal;

import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.config.Format;

/** A {@code [port]} with {@code driver = loopback}. */
@Component(configurationPid = LoopbackComponent.PID, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = LoopbackComponent.Config.class, factory = true)
public final class LoopbackComponent {
    static final String PID = "trellis.port.loopback";

    @ObjectClassDefinition(name = "loopback", description = "A port with no radio, which hears what it sends.")
    public @interface Config {
        String sectionName();

        @AttributeDefinition(
                name = Format.PORT,
                description = "Another loopback port. The two then hear each other instead.")
        String partner() default "";
    }

    private final LoopbackPorts ports;
    private final String port;

    @Activate
    public LoopbackComponent(@Reference LoopbackPorts ports, Config config) {
        this.ports = ports;
        this.port = config.sectionName();
        change(config);
    }

    /** In one step, so that the partner does not go down in between. */
    @Modified
    void change(Config config) {
        ports.put(new Loopback.Settings(port, Optional.of(config.partner()).filter(name -> !name.isEmpty())));
    }

    @Deactivate
    void stop() {
        ports.remove(port);
    }
}

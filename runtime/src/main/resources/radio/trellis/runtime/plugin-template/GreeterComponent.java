package @PACKAGE@;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Format;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;

/** The {@code [@NAME@]} section. To run only when it is there, add {@code configurationPolicy = REQUIRE}. */
@Component(configurationPid = "trellis.@NAME@")
@Designate(ocd = GreeterComponent.Config.class)
public final class GreeterComponent {
    @ObjectClassDefinition(name = "@NAME@", description = "Greets callers.")
    public @interface Config {
        @AttributeDefinition(name = Format.OWN_CALLSIGN, description = "A callsign to answer on.")
        String call() default "";
    }

    private final Running<Greeter> running;

    @Activate
    public GreeterComponent(@Reference Node node, Config config) {
        running = node.startApplication("@NAME@", scope -> new Greeter(scope, Callsign.tryParse(config.call())));
    }

    @Deactivate
    void stop() {
        running.close();
    }
}

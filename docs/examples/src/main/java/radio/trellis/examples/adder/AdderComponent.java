package radio.trellis.examples.adder;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Format;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;

/** Runs the adder while trellis.conf has an {@code [adder]} section. */
@Component(configurationPid = "trellis.adder", configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = AdderComponent.Config.class)
public final class AdderComponent {
    @ObjectClassDefinition(name = "adder", description = "Adds up the numbers that a caller sends.")
    public @interface Config {
        @AttributeDefinition(name = Format.OWN_CALLSIGN, description = "The callsign that it answers.")
        String call();
    }

    private final Running<Adder> running;

    @Activate
    public AdderComponent(@Reference Node node, Config config) {
        running = node.startApplication("adder", scope -> new Adder(scope, Callsign.parse(config.call())));
    }

    @Deactivate
    void stop() {
        running.close();
    }
}

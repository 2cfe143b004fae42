package radio.trellis.core.internal.osgi;

import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Format;
import radio.trellis.api.service.Identity;

/** The {@code [node]} section. */
@Component(configurationPid = "trellis.node", configurationPolicy = ConfigurationPolicy.REQUIRE, immediate = true)
@Designate(ocd = NodeComponent.Config.class)
public final class NodeComponent implements Identity {
    @ObjectClassDefinition(name = "node", description = "Who this node is.")
    public @interface Config {
        @AttributeDefinition(
                name = Format.OWN_CALLSIGN,
                description = "The node's callsign. The node prompt answers here, on every port and network.")
        String call();

        @AttributeDefinition(
                name = Format.CALLSIGN,
                description = "A name of up to six letters and digits, such as HILL.")
        String alias() default "";

        @AttributeDefinition(
                type = AttributeType.PASSWORD,
                description = "A long phrase for the sysop's on-air login. It never crosses the air.")
        String sysopPassword() default "";
    }

    private final Callsign call;
    private final Config config;

    @Activate
    public NodeComponent(@Reference CoreComponent core, Config config) {
        this.call = Callsign.parse(config.call());
        this.config = config;
        core.ports().setNodeCall(call);
    }

    @Override
    public Callsign call() {
        return call;
    }

    @Override
    public Optional<String> alias() {
        return Callsign.tryParse(config.alias()).map(Callsign::base);
    }

    @Override
    public Optional<String> sysopPassword() {
        return Optional.of(config.sysopPassword()).filter(password -> !password.isEmpty());
    }
}

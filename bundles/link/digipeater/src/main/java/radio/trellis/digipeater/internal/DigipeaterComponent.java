package radio.trellis.digipeater.internal;

import java.time.Duration;
import java.util.List;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.config.Format;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.text.Table;

/** The {@code [digipeater]} section and its commands. */
@Component(
        service = DigipeaterComponent.class,
        immediate = true,
        configurationPid = DigipeaterComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        property = {"osgi.command.scope=digipeater", "osgi.command.function=ports", "osgi.command.function=connections"
        })
@Designate(ocd = DigipeaterComponent.Config.class)
public final class DigipeaterComponent {
    static final String PID = "trellis.digipeater";

    @ObjectClassDefinition(
            name = "digipeater",
            description = "Repeats any frame sent via a port's call, on the port that owns that call.")
    public @interface Config {
        @AttributeDefinition(name = Format.PORT, description = "The ports to repeat between. By default all.")
        String[] ports() default {};

        @AttributeDefinition(
                name = Format.PORT,
                description = "A connection that enters or leaves on one of these ports is acknowledged hop by hop.")
        String[] smart() default {};

        @AttributeDefinition(description = "Carry a smart connection through NET/ROM when that knows its destination.")
        boolean tunnel() default true;

        @AttributeDefinition(
                name = Format.DURATION,
                min = "1000",
                max = "300000",
                description = "A frame that would wait longer than this for the air is dropped.")
        long maxDelay() default DigipeaterSettings.DEFAULT_MAX_DELAY;
    }

    private final Running<Digipeater> running;

    @Activate
    public DigipeaterComponent(@Reference Node node, Config config) {
        DigipeaterSettings settings = new DigipeaterSettings(
                List.of(config.ports()),
                List.of(config.smart()),
                config.tunnel(),
                Duration.ofMillis(config.maxDelay()));
        running = node.startEngine("digipeater", scope -> new Digipeater(scope, settings));
    }

    @Deactivate
    void stop() {
        running.close();
    }

    @Descriptor("show the connections that are acknowledged hop by hop")
    public Table connections() {
        return running.call(Digipeater::connections);
    }

    @Descriptor("show the call that leads to each port")
    public Table ports() {
        return running.call(Digipeater::ports);
    }
}

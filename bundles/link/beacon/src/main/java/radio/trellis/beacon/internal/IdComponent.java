package radio.trellis.beacon.internal;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Format;
import radio.trellis.api.service.Identity;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.text.Table;

/** Identification, which runs with or without an {@code [id]} section. */
@Component(
        service = IdComponent.class,
        immediate = true,
        configurationPid = IdComponent.PID,
        property = {"osgi.command.scope=beacon", "osgi.command.function=id"})
@Designate(ocd = IdComponent.Config.class)
public final class IdComponent {
    static final String PID = "trellis.id";

    @ObjectClassDefinition(name = "id", description = "Station identification, which is on even without this section.")
    public @interface Config {
        @AttributeDefinition(description = "With no, the node sends no identification of its own accord.")
        boolean enabled() default true;

        @AttributeDefinition(name = Format.PORT, description = "The ports that identify. By default every radio port.")
        String[] ports() default {};

        @AttributeDefinition(
                name = Format.DURATION,
                min = "1000",
                max = "86400000",
                description = "The longest that a port transmits without giving the station's callsign.")
        long every() default IdSettings.DEFAULT_EVERY;

        @AttributeDefinition(name = Format.CALLSIGN, description = "The destination of the frame.")
        String to() default IdSettings.DEFAULT_TO;

        @AttributeDefinition(description = "The text of the frame. By default the node's call and alias.")
        String text() default "";
    }

    private final Optional<Running<Identification>> running;

    @Activate
    public IdComponent(@Reference Node node, @Reference Identity identity, Config config) {
        IdSettings settings = new IdSettings(
                identity.call(),
                List.of(config.ports()),
                Duration.ofMillis(config.every()),
                Callsign.parse(config.to()),
                config.text().isEmpty() ? IdSettings.defaultText(identity) : config.text());
        running = config.enabled()
                ? Optional.of(node.startEngine("id", scope -> new Identification(scope, settings)))
                : Optional.empty();
    }

    @Deactivate
    void stop() {
        running.ifPresent(Running::close);
    }

    @Descriptor("show when each port next identifies")
    public Table id() {
        return running.orElseThrow(() -> new IllegalArgumentException("identification is switched off in [id]"))
                .call(Identification::ports);
    }
}

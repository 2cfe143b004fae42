package radio.trellis.roundtable.internal;

import java.util.List;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.Designate;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.text.Table;

/** Runs the server while there is a {@code [roundtable]} section. */
@Component(
        service = RoundtableComponent.class,
        immediate = true,
        configurationPid = RoundtableComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        property = {"osgi.command.scope=roundtable", "osgi.command.function=who"})
@Designate(ocd = RoundtableConfig.class)
public final class RoundtableComponent {
    static final String PID = "trellis.roundtable";

    private final Running<Roundtable> running;

    @Activate
    public RoundtableComponent(@Reference Node node, RoundtableConfig config) {
        Settings settings =
                new Settings(Callsign.parse(config.call()), List.of(config.ports()), List.of(config.broadcasters()));
        running = node.startEngine("roundtable", scope -> new Roundtable(scope, settings));
    }

    @Deactivate
    void stop() {
        running.close();
    }

    @Descriptor("show the members of each group, and the stations waiting for a contact")
    public Table who() {
        return running.call(Roundtable::who);
    }
}

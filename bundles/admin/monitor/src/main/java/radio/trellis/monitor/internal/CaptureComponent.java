package radio.trellis.monitor.internal;

import java.util.List;
import java.util.Set;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.config.Format;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;

/** The {@code [capture]} section. */
@Component(
        service = {},
        configurationPid = "trellis.capture",
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        immediate = true)
@Designate(ocd = CaptureComponent.Config.class)
public final class CaptureComponent {
    @ObjectClassDefinition(name = "capture", description = "Records every frame in a file that Wireshark opens.")
    public @interface Config {
        @AttributeDefinition(
                description = "The file, in the pcapng format. A relative name starts from the node's home.")
        String file() default "log/capture.pcapng";

        @AttributeDefinition(
                min = "1",
                max = "" + Capture.MAX_MIB,
                description = "The most MiB in the file. A full one is renamed, and one such is kept.")
        int size() default Capture.DEFAULT_MIB;

        @AttributeDefinition(name = Format.PORT, required = false, description = "The ports to record. By default all.")
        String[] ports() default {};
    }

    private final Running<Capture> running;

    @Activate
    public CaptureComponent(@Reference Node node, @Reference Home home, Config config) {
        Capture.Settings settings = new Capture.Settings(
                home.root().resolve(config.file()), config.size() * Capture.MIB, Set.copyOf(List.of(config.ports())));
        running = node.startApplication("capture", scope -> Capture.of(scope, settings));
    }

    @Deactivate
    void stop() {
        running.close();
    }
}

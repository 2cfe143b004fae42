package radio.trellis.kiss.internal;

import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Format;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;

/** A {@code [kiss-server PORT]} section. */
@Component(
        immediate = true,
        service = KissServerComponent.class,
        configurationPid = KissServerComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = KissServerComponent.Config.class, factory = true)
public final class KissServerComponent {
    static final String PID = "trellis.kiss-server";

    @ObjectClassDefinition(
            name = "kiss-server",
            description = "Lets programs use the port in the heading as a KISS TNC over TCP.")
    public @interface Config {
        @AttributeDefinition(name = Format.PORT)
        String sectionName();

        @AttributeDefinition(name = Format.ENDPOINT, description = "Where programs connect, such as 127.0.0.1:8101.")
        String listen();

        @AttributeDefinition(
                required = false,
                description = "The addresses or networks that may connect, besides this machine.")
        String[] allow() default {};

        @AttributeDefinition(min = "0", max = "15", description = "The KISS channel that programs must use.")
        int channel() default 0;

        @AttributeDefinition(description = "Whether a program also hears what the node and the other programs send.")
        boolean shareTransmitted() default false;
    }

    private final Running<KissServer> running;

    @Activate
    public KissServerComponent(@Reference Node node, Config config) {
        KissServerSettings settings = new KissServerSettings(
                config.sectionName(),
                Endpoint.parse(config.listen()),
                AllowList.parse(List.of(config.allow())),
                config.channel(),
                config.shareTransmitted());
        this.running = node.startEngine("kiss-server " + settings.port(), scope -> new KissServer(scope, settings));
    }

    @Deactivate
    void stop() {
        running.close();
    }

    List<List<Object>> rows() {
        return running.call(KissServer::rows);
    }
}

package radio.trellis.agwpe.internal.server;

import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.agwpe.internal.wire.Login;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Format;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.text.Table;

/** The {@code [agwpe-server]} section, and the {@code agwpe:} commands. */
@Component(
        immediate = true,
        service = ServerComponent.class,
        configurationPid = ServerComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        property = {"osgi.command.scope=agwpe", "osgi.command.function=clients", "osgi.command.function=links"})
@Designate(ocd = ServerComponent.Config.class)
public final class ServerComponent {
    static final String PID = "trellis.agwpe-server";

    @ObjectClassDefinition(
            name = "agwpe-server",
            description = "Lets programs such as Pat share the node's radios, connected mode included.")
    public @interface Config {
        @AttributeDefinition(name = Format.ENDPOINT, description = "Where programs connect.")
        String listen() default "127.0.0.1:8000";

        @AttributeDefinition(
                required = false,
                description = "The addresses or networks that may connect, besides this machine.")
        String[] allow() default {};

        @AttributeDefinition(description = "With a password: the login that programs must give.")
        String user() default "";

        @AttributeDefinition(type = AttributeType.PASSWORD, description = "It crosses the network unencrypted.")
        String password() default "";

        @AttributeDefinition(description = "With no, programs on this machine need not log in.")
        boolean localLogin() default true;

        @AttributeDefinition(description = "Whether raw monitoring includes what the node and its programs send.")
        boolean shareTransmitted() default false;

        @AttributeDefinition(
                name = Format.DURATION,
                min = "0",
                max = "1000",
                description =
                        "The least time between two frames of received text on one link. Pat loses data without it.")
        long pace() default ServerSettings.DEFAULT_PACE_MILLIS;
    }

    private final Running<AgwServer> running;

    @Activate
    public ServerComponent(@Reference Node node, Config config) {
        ServerSettings settings = new ServerSettings(
                Endpoint.parse(config.listen()),
                AllowList.parse(List.of(config.allow())),
                Login.of(config.user(), config.password()),
                config.localLogin(),
                config.shareTransmitted(),
                Duration.ofMillis(config.pace()),
                ZoneId.systemDefault());
        this.running = node.startEngine("agwpe-server", scope -> new AgwServer(scope, settings));
    }

    @Deactivate
    void stop() {
        running.close();
    }

    @Descriptor("List the programs that are connected to the AGWPE server")
    public Table clients() {
        return running.call(AgwServer::clients);
    }

    @Descriptor("List the connected-mode links of the AGWPE programs")
    public Table links() {
        return running.call(AgwServer::links);
    }
}

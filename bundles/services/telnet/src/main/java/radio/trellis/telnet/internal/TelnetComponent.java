package radio.trellis.telnet.internal;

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
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Format;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.text.Table;
import radio.trellis.api.user.Users;

/** The {@code [telnet]} section. */
@Component(
        service = TelnetComponent.class,
        immediate = true,
        configurationPid = TelnetComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        property = {"osgi.command.scope=telnet", "osgi.command.function=sessions"})
@Designate(ocd = TelnetComponent.Config.class)
public final class TelnetComponent {
    static final String PID = "trellis.telnet";

    @ObjectClassDefinition(name = "telnet", description = "The node prompt by telnet, for those with a [user] section.")
    public @interface Config {
        @AttributeDefinition(name = Format.ENDPOINT, description = "Where to listen. Telnet is not encrypted.")
        String listen() default Settings.LISTEN;

        @AttributeDefinition(description = "If given, only loopback and these addresses or networks may try to log in.")
        String[] allow() default {};

        @AttributeDefinition(min = "1", max = "500", description = "How many clients at once.")
        int maxSessions() default Settings.MAX_SESSIONS;
    }

    private final Running<TelnetServer> running;

    @Activate
    public TelnetComponent(@Reference Node node, @Reference Users users, Config config) {
        Settings settings = new Settings(
                Endpoint.parse(config.listen()), AllowList.parse(List.of(config.allow())), config.maxSessions());
        running = node.startApplication("telnet", scope -> new TelnetServer(scope, settings, users));
    }

    @Deactivate
    void stop() {
        running.close();
    }

    @Descriptor("Show who is connected by telnet, and from where")
    public Table sessions() {
        return running.call(TelnetServer::table);
    }
}

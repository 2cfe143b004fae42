package radio.trellis.b2f.internal;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Format;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.text.Table;
import radio.trellis.api.user.Levels;
import radio.trellis.api.user.Users;

/** Runs whenever there is mail, since routes and the BBS need it. The {@code [b2f]} section adds ways in. */
@Component(
        service = {PromptCommand.class, B2fComponent.class},
        immediate = true,
        configurationPid = B2fComponent.PID,
        property = {"osgi.command.scope=b2f", "osgi.command.function=sessions"})
@Designate(ocd = B2fComponent.Config.class)
public final class B2fComponent implements PromptCommand {
    static final String PID = "trellis.b2f";

    @ObjectClassDefinition(name = "b2f", description = "Winlink mail and FBB forwarding. It needs a [mail] section.")
    public @interface Config {
        @AttributeDefinition(name = Format.ENDPOINT, description = "Where to answer Winlink telnet, if anywhere.")
        String listen() default "";

        @AttributeDefinition(
                description =
                        "If given, only loopback and these addresses or networks may call. There, a callsign with no [user] section needs no password.")
        String[] allow() default {};

        @AttributeDefinition(
                name = Format.OWN_CALLSIGN,
                description = "The Winlink gateway's callsign, such as N0NOD-10, on every port and network.")
        String call() default "";

        @AttributeDefinition(
                name = Format.ADDRESS,
                description =
                        "The Winlink server that the gateway passes callers through to. With none, or while it is down, the post office serves them.")
        String cms() default "";

        @AttributeDefinition(
                type = AttributeType.PASSWORD,
                description = "The password of the gateway's own Winlink account.")
        String cmsPassword() default "";

        @AttributeDefinition(
                description =
                        "Whether clients are asked for all their mail. If not, the node is a peer-to-peer station.")
        boolean postOffice() default true;

        @AttributeDefinition(min = "1", max = "1000", description = "How many callers at once.")
        int maxSessions() default Settings.MAX_SESSIONS;

        @AttributeDefinition(
                name = Format.DURATION,
                min = "10000",
                max = "1500000",
                description = "How long a session may stand still.")
        long timeout() default Settings.TIMEOUT_MILLIS;
    }

    private final Running<Forwarder> running;
    private final Address gateway;

    @Activate
    public B2fComponent(@Reference Node node, @Reference Mail mail, @Reference Users users, Config config) {
        Settings settings = settings(config);
        gateway = settings.call().map(Address::call).orElse(Forwarder.GATEWAY);
        running = node.startApplication("b2f", scope -> new Forwarder(scope, settings, mail, users));
    }

    static Settings settings(Config config) {
        return new Settings(
                given(config.listen()).map(Endpoint::parse),
                AllowList.parse(List.of(config.allow())),
                Callsign.tryParse(config.call()),
                given(config.cms()).map(Address::parse),
                given(config.cmsPassword()),
                config.postOffice(),
                config.maxSessions(),
                Duration.ofMillis(config.timeout()));
    }

    @Deactivate
    void stop() {
        running.close();
    }

    @Descriptor("Show the Winlink and forwarding sessions, and what each is doing")
    public Table sessions() {
        return running.call(Forwarder::table);
    }

    @Override
    public String name() {
        return "RMS";
    }

    @Override
    public String help() {
        return "RMS: connects a Winlink program to the gateway";
    }

    @Override
    public int level() {
        return Levels.USER;
    }

    @Override
    public void run(PromptSession session, String arguments) {
        session.connect(gateway);
    }

    private static Optional<String> given(String value) {
        return Optional.of(value).filter(typed -> !typed.isEmpty());
    }
}

package radio.trellis.mailgateway.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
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
import radio.trellis.api.mail.Mail;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.user.Users;
import radio.trellis.mailgateway.internal.mime.Addresses;

/** The {@code [mail-gateway]} section. */
@Component(
        service = {},
        immediate = true,
        configurationPid = GatewayComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = GatewayComponent.Config.class)
public final class GatewayComponent {
    static final String PID = "trellis.mail-gateway";

    @ObjectClassDefinition(
            name = "mail-gateway",
            description = "Radio mail for e-mail programs, and e-mail for stations.")
    public @interface Config {
        @AttributeDefinition(name = Format.ENDPOINT, description = "Where users' mail programs send, after a login.")
        String smtp() default "";

        @AttributeDefinition(name = Format.ENDPOINT, description = "Where they read their mailbox.")
        String pop3() default "";

        @AttributeDefinition(description = "If given, only loopback and these addresses or networks may try to log in.")
        String[] allow() default {};

        @AttributeDefinition(
                description = "A PEM file with a certificate and its key. TLS is then required beyond loopback.")
        String certificate() default "";

        @AttributeDefinition(description = "The domain that makes a callsign an e-mail address.")
        String domain() default Settings.DOMAIN;

        @AttributeDefinition(
                description = "Who may send to the internet, such as N0USR, N1* or *. By default, the users.")
        String[] senders() default {};

        @AttributeDefinition(description = "Whether pop3 routes fetch mail, which may then go out by radio.")
        boolean internetToRadio() default false;

        @AttributeDefinition(description = "Whose e-mail is fetched, such as ann@example.org, *@example.org or *.")
        String[] acceptFrom() default {};
    }

    private final Running<Gateway> running;

    @Activate
    public GatewayComponent(
            @Reference Node node, @Reference Home home, @Reference Mail mail, @Reference Users users, Config config) {
        Settings settings = new Settings(
                given(config.smtp()).map(Endpoint::parse),
                given(config.pop3()).map(Endpoint::parse),
                AllowList.parse(List.of(config.allow())),
                new Addresses(config.domain().toLowerCase(Locale.ROOT)),
                home.root(),
                given(config.certificate()).map(home.root()::resolve),
                List.of(config.senders()),
                config.internetToRadio(),
                List.of(config.acceptFrom()));
        running = node.startApplication("mail-gateway", scope -> new Gateway(scope, settings, mail, users));
    }

    @Deactivate
    void stop() {
        running.close();
    }

    private static Optional<String> given(String value) {
        return Optional.of(value).filter(text -> !text.isEmpty());
    }
}

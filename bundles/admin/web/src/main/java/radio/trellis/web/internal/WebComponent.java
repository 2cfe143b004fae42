package radio.trellis.web.internal;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.ComponentContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.admin.Plugins;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.api.config.Format;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.monitor.FrameFormatter;
import radio.trellis.api.position.AprsPositions;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Identity;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.status.StatusSource;
import radio.trellis.api.user.Users;

/** The {@code [web]} section. Other plugins are looked up at each use, so the page stays up while they are replaced. */
@Component(
        service = {},
        immediate = true,
        configurationPid = "trellis.web",
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        reference = {
            @Reference(name = "AprsPositions", service = AprsPositions.class, cardinality = MULTIPLE, policy = DYNAMIC),
            @Reference(name = "ConfigFile", service = ConfigFile.class, cardinality = MULTIPLE, policy = DYNAMIC),
            @Reference(
                    name = "FrameFormatter",
                    service = FrameFormatter.class,
                    cardinality = MULTIPLE,
                    policy = DYNAMIC),
            @Reference(name = "Identity", service = Identity.class, cardinality = MULTIPLE, policy = DYNAMIC),
            @Reference(name = "Mail", service = Mail.class, cardinality = MULTIPLE, policy = DYNAMIC),
            @Reference(name = "Plugins", service = Plugins.class, cardinality = MULTIPLE, policy = DYNAMIC),
            @Reference(name = "StatusSource", service = StatusSource.class, cardinality = MULTIPLE, policy = DYNAMIC),
            @Reference(name = "Users", service = Users.class, cardinality = MULTIPLE, policy = DYNAMIC)
        })
@Designate(ocd = WebComponent.Config.class)
public final class WebComponent {
    @ObjectClassDefinition(name = "web", description = "The web page, the JSON API and Prometheus metrics.")
    public @interface Config {
        @AttributeDefinition(name = Format.ENDPOINT, description = "Where the page is served.")
        String listen() default "127.0.0.1:8080";

        @AttributeDefinition(description = "The names that it may be asked for by, besides localhost and addresses.")
        String[] hosts() default {};

        @AttributeDefinition(description = "A PEM file with a certificate and its key. The page is then HTTPS only.")
        String certificate() default "";

        @AttributeDefinition(description = "The sysop's name, as the page shows it.")
        String sysop() default "";

        @AttributeDefinition(description = "Where the node is, as the page shows it.")
        String location() default "";
    }

    private final Running<Web> running;

    @Activate
    public WebComponent(
            @Reference Node node,
            @Reference Supervisor supervisor,
            @Reference Home home,
            ComponentContext context,
            Config config) {
        Settings settings = new Settings(
                Endpoint.parse(config.listen()),
                List.of(config.hosts()),
                Optional.of(config.certificate())
                        .filter(name -> !name.isEmpty())
                        .map(home.root()::resolve),
                config.sysop(),
                config.location(),
                home);
        Services services = new Services(context::locateServices);
        running = node.startApplication("web", scope -> new Web(scope, settings, supervisor, services));
    }

    @Deactivate
    void stop() {
        running.close();
    }
}

package radio.trellis.mail.internal.osgi;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Format;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.user.User;
import radio.trellis.mail.internal.PostOffice;
import radio.trellis.mail.internal.Settings;
import radio.trellis.mail.internal.route.AddressPattern;
import radio.trellis.mail.internal.route.Directory;

/** The {@code [mail]} section. Routes, lists and users come and go without a restart. */
@Component(
        service = {},
        immediate = true,
        configurationPid = MailComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = MailComponent.Config.class)
@Capability(
        namespace = "osgi.service",
        effective = "active",
        attribute = "objectClass:List<String>=\"radio.trellis.api.mail.Mail,radio.trellis.mail.internal.PostOffice\"")
public final class MailComponent {
    static final String PID = "trellis.mail";

    private static final String AN_HOUR = "3600000";

    @ObjectClassDefinition(name = "mail", description = "The mail store and router.")
    public @interface Config {
        @AttributeDefinition(name = Format.OWN_CALLSIGN, description = "The callsign of the mailbox and BBS.")
        String call();

        @AttributeDefinition(description = "The hierarchical address after the callsign, such as #TST.USA.NOAM.")
        String region() default "";

        @AttributeDefinition(description = "Patterns of addresses that are never forwarded, besides those of users.")
        String[] local() default {};

        @AttributeDefinition(
                min = "1000",
                max = "4194304",
                description = "The most bytes in a message's text and attachments.")
        int maxSize() default Settings.MAX_SIZE;

        @AttributeDefinition(min = "1", max = "1000000", description = "The most MiB in the store.")
        int maxStore() default Settings.MAX_STORE_MIB;

        @AttributeDefinition(
                name = Format.DURATION,
                min = AN_HOUR,
                description = "How long private mail and NTS traffic are kept.")
        long keep() default Settings.KEEP_MILLIS;

        @AttributeDefinition(name = Format.DURATION, min = AN_HOUR, description = "How long bulletins are kept.")
        long keepBulletins() default Settings.KEEP_BULLETINS_MILLIS;

        @AttributeDefinition(
                name = Format.DURATION,
                min = AN_HOUR,
                description = "How long mail waits for its route before the sender is told that it failed.")
        long giveUp() default Settings.GIVE_UP_MILLIS;
    }

    private final Running<PostOffice> running;
    private final PostOffice office;
    private final List<RouteComponent> routes = new ArrayList<>();
    private final List<ListComponent> lists = new ArrayList<>();
    private final List<User> users = new ArrayList<>();
    private @Nullable ServiceRegistration<?> registration;

    @Activate
    public MailComponent(@Reference Node node, @Reference Home home, Config config) {
        Settings settings = new Settings(
                Callsign.parse(config.call()),
                Optional.of(home.data().resolve("mail")),
                config.region().toUpperCase(Locale.ROOT),
                AddressPattern.parseAll(List.of(config.local())),
                config.maxSize(),
                config.maxStore() * Settings.MIB,
                Settings.RESERVE,
                new Settings.Lifetimes(
                        Duration.ofMillis(config.keep()),
                        Duration.ofMillis(config.keepBulletins()),
                        Duration.ofMillis(config.giveUp())));
        running = node.startApplication("mail", scope -> new PostOffice(scope, settings));
        office = running.call(started -> started);
    }

    /** Runs after the first routes have been bound, so that nobody meets a router without them. */
    @Activate
    void publish(BundleContext context) {
        registration =
                context.registerService(new String[] {Mail.class.getName(), PostOffice.class.getName()}, office, null);
    }

    /** Those who use the store hand over first, while it is still open. */
    @Deactivate
    void stop() {
        if (registration != null) {
            registration.unregister();
        }
        running.close();
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addRoute(RouteComponent route) {
        change(() -> routes.add(route));
    }

    void removeRoute(RouteComponent route) {
        change(() -> routes.remove(route));
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addList(ListComponent list) {
        change(() -> lists.add(list));
    }

    void removeList(ListComponent list) {
        change(() -> lists.remove(list));
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addUser(User user) {
        change(() -> users.add(user));
    }

    void removeUser(User user) {
        change(() -> users.remove(user));
    }

    private synchronized void change(Runnable change) {
        change.run();
        office.use(new Directory(
                routes.stream()
                        .sorted(Comparator.comparingInt(RouteComponent::place))
                        .map(RouteComponent::rule)
                        .toList(),
                lists.stream()
                        .collect(Collectors.toMap(ListComponent::name, ListComponent::members, (old, next) -> next)),
                users.stream().map(User::call).collect(Collectors.toSet())));
    }
}

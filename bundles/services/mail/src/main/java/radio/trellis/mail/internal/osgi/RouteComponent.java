package radio.trellis.mail.internal.osgi;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Format;
import radio.trellis.api.connection.Address;
import radio.trellis.api.mail.Route;
import radio.trellis.mail.internal.route.AddressPattern;
import radio.trellis.mail.internal.route.Hours;
import radio.trellis.mail.internal.route.RouteRule;
import radio.trellis.mail.internal.route.Schedule;

/** A {@code [mail-route NAME]} section. */
@Component(
        service = RouteComponent.class,
        configurationPid = RouteComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = RouteComponent.Config.class, factory = true)
public final class RouteComponent {
    static final String PID = "trellis.mail-route";

    @ObjectClassDefinition(name = "mail-route", description = "Another station or server that mail is exchanged with.")
    public @interface Config {
        String sectionName();

        int sectionNumber();

        @AttributeDefinition(description = "How to talk to it: b2f, fbb, smtp, pop3, or what another plugin offers.")
        String protocol();

        @AttributeDefinition(
                name = Format.CALLSIGN,
                description = "Its callsign. Mail for it, or at it, takes this route.")
        String peer() default "";

        @AttributeDefinition(name = Format.ADDRESS, description = "Where to call. With none, it has to call us.")
        String address() default "";

        @AttributeDefinition(description = "Patterns of the private mail and NTS traffic that it takes.")
        String[] to() default {};

        @AttributeDefinition(description = "Patterns of the bulletins that it takes, such as @WW.")
        String[] bulletins() default {};

        @AttributeDefinition(description = "Another route, whose mail this one carries while that one fails.")
        String fallbackFor() default "";

        @AttributeDefinition(description = "Call as soon as there is mail, and retry until it has gone.")
        boolean immediate() default true;

        @AttributeDefinition(description = "Call when there is mail and the peer is heard after ten minutes' silence.")
        boolean whenHeard() default true;

        @AttributeDefinition(name = Format.DURATION, description = "Call this often even with no mail; 0 for never.")
        long every() default 0;

        @AttributeDefinition(description = "Call only within these spans of UTC, such as 22-6 or 08:30-09:15.")
        String[] hours() default {};

        @AttributeDefinition(name = Format.DURATION, min = "1000", description = "The first wait after a failure.")
        long retry() default Schedule.RETRY_MILLIS;

        @AttributeDefinition(name = Format.DURATION, min = "1000", description = "The wait doubles up to this.")
        long longestRetry() default Schedule.LONGEST_RETRY_MILLIS;

        @AttributeDefinition(description = "The name to log in with, if not the usual one.")
        String login() default "";

        @AttributeDefinition(type = AttributeType.PASSWORD, description = "The password that it asks for.")
        String password() default "";

        @AttributeDefinition(description = "Lines to send after connecting, to get through nodes on the way.")
        String[] script() default {};

        @AttributeDefinition(description = "Settings of the protocol's own, each as name=value.")
        String[] options() default {};
    }

    private final RouteRule rule;
    private final int place;

    @Activate
    public RouteComponent(Config config) {
        place = config.sectionNumber();
        rule = new RouteRule(
                new Route(
                        config.sectionName(),
                        config.protocol().toLowerCase(Locale.ROOT),
                        given(config.peer()).map(Callsign::parse),
                        given(config.address()).map(Address::parse),
                        given(config.login()),
                        given(config.password()),
                        List.of(config.script()),
                        Route.parseOptions(List.of(config.options()))),
                AddressPattern.parseAll(List.of(config.to())),
                AddressPattern.parseAll(List.of(config.bulletins())),
                new Schedule(
                        config.immediate(),
                        config.whenHeard(),
                        Duration.ofMillis(config.every()),
                        Hours.parse(List.of(config.hours())),
                        Duration.ofMillis(config.retry()),
                        Duration.ofMillis(Math.max(config.retry(), config.longestRetry()))),
                given(config.fallbackFor().toLowerCase(Locale.ROOT)));
    }

    RouteRule rule() {
        return rule;
    }

    int place() {
        return place;
    }

    private static Optional<String> given(String value) {
        return value.isEmpty() ? Optional.empty() : Optional.of(value);
    }
}

package radio.trellis.mail.internal.osgi;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.Route;
import radio.trellis.api.time.Durations;
import radio.trellis.mail.internal.route.AddressPattern;
import radio.trellis.mail.internal.route.Hours;

/** The rules of the mail sections that Metatype cannot state. */
public final class MailChecks {
    private static final Duration SHORTEST_POLL = Duration.ofSeconds(10);

    private MailChecks() {}

    /** The {@code [mail]} section. */
    @Component(property = SectionCheck.PID + "=" + MailComponent.PID)
    public static final class OfMail implements SectionCheck {
        @Override
        public void check(Section section) {
            parses(section, "local", AddressPattern::parseAll);
            if (!section.value("region").orElse("").matches("(?=.{0,33}$)([#\\w]+(\\.[#\\w]+)*)?")) {
                section.reject("region", "give up to 33 characters in parts with dots between, such as #TST.USA.NOAM");
            }
        }
    }

    /** A {@code [mail-route]} section. */
    @Component(property = SectionCheck.PID + "=" + RouteComponent.PID)
    public static final class OfRoute implements SectionCheck {
        @Override
        public void check(Section section) {
            needsMail(section, "protocol");
            parses(section, "to", AddressPattern::parseAll);
            parses(section, "bulletins", AddressPattern::parseAll);
            parses(section, "hours", Hours::parse);
            parses(section, "options", Route::parseOptions);
            if (section.value("peer").isEmpty() && section.value("address").isEmpty()) {
                section.reject("address", "a route needs an address to call, or the peer that calls in");
            }
            section.value("every")
                    .map(Durations::parse)
                    .filter(every -> !every.isZero() && every.compareTo(SHORTEST_POLL) < 0)
                    .ifPresent(every -> section.reject("every", "give at least 10s, or 0 for never"));
            section.value("fallback-for")
                    .filter(name -> section.all("mail-route").stream()
                            .noneMatch(other -> other.name().equalsIgnoreCase(name)
                                    && other.value("fallback-for").isEmpty()))
                    .ifPresent(name -> section.reject(
                            "fallback-for",
                            "'" + name + "' must be another [mail-route], which is no fallback itself"));
        }
    }

    /** A {@code [mail-list]} section. */
    @Component(property = SectionCheck.PID + "=" + ListComponent.PID)
    public static final class OfList implements SectionCheck {
        @Override
        public void check(Section section) {
            needsMail(section, "members");
            parses(section, "members", members -> {
                members.forEach(MailAddress::parse);
                return MailAddress.radio(section.name(), "");
            });
            if (section.list("members").stream().allMatch(section.name()::equalsIgnoreCase)) {
                section.reject("members", "a list needs a member");
            }
        }
    }

    private static void needsMail(Section section, String key) {
        if (section.all("mail").isEmpty()) {
            section.reject(key, "this needs a [mail] section too");
        }
    }

    private static void parses(Section section, String key, Function<List<String>, ?> parser) {
        try {
            Objects.requireNonNull(parser.apply(section.list(key)));
        } catch (IllegalArgumentException e) {
            section.reject(key, String.valueOf(e.getMessage()));
        }
    }
}

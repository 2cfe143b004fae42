package radio.trellis.b2f.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.connection.AllowList;

/** The rules that Metatype cannot state. */
public final class B2fChecks {
    private B2fChecks() {}

    /** Of {@code [b2f]}. */
    @Component(property = SectionCheck.PID + "=" + B2fComponent.PID)
    public static final class OwnSection implements SectionCheck {
        @Override
        public void check(Section section) {
            AllowList.check(section, true);
            if (section.all("mail").isEmpty()) {
                section.reject("listen", "[b2f] needs a [mail] section with a call, to keep its mail");
            }
            Optional<Callsign> call = section.value("call").flatMap(Callsign::tryParse);
            for (String kind : List.of("node", "mail", "application")) {
                if (call.isPresent()
                        && section.all(kind).stream()
                                .anyMatch(other -> other.value("call")
                                        .flatMap(Callsign::tryParse)
                                        .equals(call))) {
                    section.reject("call", "[" + kind + "] has the same call; choose another SSID");
                }
            }
        }
    }

    /** Of a {@code [mail-route]} with one of this plugin's protocols. */
    @Component(property = SectionCheck.PID + "=trellis.mail-route")
    public static final class Routes implements SectionCheck {
        private static final Pattern FBB_OPTION = Pattern.compile("(?i)mode *= *(plain|b|b1|b2)");
        private static final Pattern B2F_OPTION = Pattern.compile("(?i)collect *=( *[A-Z0-9][A-Z0-9-]{0,23}+)++");

        @Override
        public void check(Section section) {
            String protocol = section.value("protocol").orElse("").toLowerCase(Locale.ROOT);
            if (protocol.equals(Forwarder.FBB)) {
                checkOptions(section, FBB_OPTION, "the only option of fbb is mode=plain, b, b1 or b2");
                if (section.value("peer").isEmpty()) {
                    section.reject("peer", "an fbb route needs the other BBS's callsign as its peer");
                }
            } else if (protocol.equals(Forwarder.B2F)) {
                checkOptions(section, B2F_OPTION, "the only option of b2f is collect=NAME NAME...");
                if (section.value("login")
                        .filter(login -> Callsign.tryParse(login).isEmpty())
                        .isPresent()) {
                    section.reject("login", "the login of a b2f route is a callsign");
                }
            }
        }

        private static void checkOptions(Section section, Pattern allowed, String problem) {
            if (!section.list("options").stream().allMatch(allowed.asMatchPredicate())) {
                section.reject("options", problem);
            }
        }
    }
}

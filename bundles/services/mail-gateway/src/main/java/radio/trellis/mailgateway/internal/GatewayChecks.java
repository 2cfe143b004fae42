package radio.trellis.mailgateway.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.mail.Route;
import radio.trellis.mailgateway.internal.internet.Account;

/** The rules that Metatype cannot state. */
public final class GatewayChecks {
    private static final String KIND = "mail-gateway";

    private GatewayChecks() {}

    /** The {@code [mail-gateway]} section. */
    @Component(property = SectionCheck.PID + "=" + GatewayComponent.PID)
    public static final class OfGateway implements SectionCheck {
        @Override
        public void check(Section section) {
            AllowList.check(section, true);
            if (section.all("mail").isEmpty()) {
                section.reject("smtp", "this needs a [mail] section too");
            }
            if (section.value("smtp").isPresent()
                    && section.value("smtp")
                            .map(Endpoint::parse)
                            .equals(section.value("pop3").map(Endpoint::parse))) {
                section.reject("pop3", "smtp and pop3 need different ports");
            }
            if (!section.value("domain")
                    .orElse(Settings.DOMAIN)
                    .matches("(?i)(?!winlink\\.org$)[a-z0-9][a-z0-9.-]{0,99}")) {
                section.reject("domain", "give a domain of your own, such as radio.example.org");
            }
            for (String key : List.of("senders", "accept-from")) {
                if (!section.list(key).stream().allMatch(item -> item.matches("\\*?[^*\\s]*|[^*\\s]+\\*"))) {
                    section.reject(key, "an item has no spaces, and at most one *, at its start or its end");
                }
            }
            if (fetches(section) && section.list("accept-from").isEmpty()) {
                section.reject(
                        "internet-to-radio", "say whose mail may go on the air, as in accept-from = *@example.org");
            }
        }
    }

    /** Those {@code [mail-route]} sections that the gateway calls. */
    @Component(property = SectionCheck.PID + "=trellis.mail-route")
    public static final class OfRoute implements SectionCheck {
        @Override
        public void check(Section section) {
            String protocol = section.value("protocol").orElse("").toLowerCase(Locale.ROOT);
            if (!protocol.equals("smtp") && !protocol.equals("pop3")) {
                return;
            }
            if (section.all(KIND).isEmpty()) {
                section.reject("protocol", protocol + " needs a [mail-gateway] section too");
            } else if (protocol.equals("pop3") && section.all(KIND).stream().noneMatch(GatewayChecks::fetches)) {
                section.reject("protocol", "fetching needs internet-to-radio = yes in [mail-gateway]");
            }
            for (String key : protocol.equals("pop3") ? List.of("to", "bulletins", "peer") : List.of("bulletins")) {
                section.value(key).ifPresent(value -> section.reject(key, "a " + protocol + " route cannot use this"));
            }
            String key = "address";
            try {
                Optional<Address> address = section.value("address").map(Address::parse);
                Account.of(address, Map.of());
                key = "options";
                Account.of(address, Route.parseOptions(section.list("options")));
            } catch (IllegalArgumentException e) {
                section.reject(key, String.valueOf(e.getMessage()));
            }
        }
    }

    private static boolean fetches(Section gateway) {
        return gateway.value("internet-to-radio").orElse("no").matches("(?i)yes|on|true");
    }
}

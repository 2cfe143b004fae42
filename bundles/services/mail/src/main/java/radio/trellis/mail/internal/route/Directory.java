package radio.trellis.mail.internal.route;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.mail.MailAddress;

/**
 * What the router knows besides the {@code [mail]} section. It changes without a restart.
 *
 * @param routes in the order of the file
 * @param lists the members of each distribution list, by its name in capitals
 * @param isUser whether a callsign has a {@code [user]} section
 */
public record Directory(List<RouteRule> routes, Map<String, List<MailAddress>> lists, Predicate<Callsign> isUser) {
    public static Directory of(RouteRule... routes) {
        return new Directory(List.of(routes), Map.of(), call -> false);
    }

    public Optional<RouteRule> route(String name) {
        return routes.stream()
                .filter(rule -> rule.name().equalsIgnoreCase(name))
                .findFirst();
    }
}

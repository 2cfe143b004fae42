package radio.trellis.mail.internal.route;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.mail.MailAddress;

/**
 * What the router knows besides the {@code [mail]} section. It changes without a restart.
 *
 * @param routes in the order of the file
 * @param lists the members of each distribution list, by its name in capitals
 * @param users the callsigns that have a {@code [user]} section
 */
public record Directory(List<RouteRule> routes, Map<String, List<MailAddress>> lists, Set<Callsign> users) {
    public static Directory of(RouteRule... routes) {
        return new Directory(List.of(routes), Map.of(), Set.of());
    }

    public Optional<RouteRule> route(String name) {
        return routes.stream()
                .filter(rule -> rule.name().equalsIgnoreCase(name))
                .findFirst();
    }

    /** A section with no SSID stands for every SSID. */
    boolean isUser(Callsign call) {
        return users.contains(call) || users.contains(call.withSsid(0));
    }

    /** This, and whatever else {@code former} has. */
    public Directory alongWith(Directory former) {
        Stream<RouteRule> goneRoutes =
                former.routes.stream().filter(rule -> route(rule.name()).isEmpty());
        Map<String, List<MailAddress>> allLists = new HashMap<>(former.lists);
        allLists.putAll(lists);
        Set<Callsign> allUsers = new HashSet<>(former.users);
        allUsers.addAll(users);
        return new Directory(Stream.concat(routes.stream(), goneRoutes).toList(), allLists, allUsers);
    }
}

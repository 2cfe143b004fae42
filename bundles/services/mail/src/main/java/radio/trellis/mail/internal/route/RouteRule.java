package radio.trellis.mail.internal.route;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.Route;

/**
 * A route with what it carries and when.
 *
 * @param to private mail and NTS traffic
 * @param fallbackFor the route whose queue this one also carries, while that one fails
 */
public record RouteRule(
        Route route,
        List<AddressPattern> to,
        List<AddressPattern> bulletins,
        Schedule schedule,
        Optional<String> fallbackFor) {
    /** For the given patterns, on the default schedule. */
    public static RouteRule of(Route route, String... to) {
        return new RouteRule(
                route, AddressPattern.parseAll(List.of(to)), List.of(), Schedule.defaults(), Optional.empty());
    }

    public RouteRule withBulletins(String... patterns) {
        return new RouteRule(route, to, AddressPattern.parseAll(List.of(patterns)), schedule, fallbackFor);
    }

    public RouteRule withSchedule(Schedule other) {
        return new RouteRule(route, to, bulletins, other, fallbackFor);
    }

    public RouteRule asFallbackFor(String other) {
        return new RouteRule(route, to, bulletins, schedule, Optional.of(other));
    }

    public String name() {
        return route.name();
    }

    /** The names of the queues that it carries. */
    public List<String> queues() {
        return Stream.concat(Stream.of(name()), fallbackFor.stream()).toList();
    }

    public boolean hasPeer(String station) {
        return route.peer()
                .filter(peer -> peer.base().equals(Provenance.station(station)))
                .isPresent();
    }

    /** Mail for the peer itself, or at it, needs no pattern. */
    int score(MailAddress address) {
        boolean forPeer = address.realm() == MailAddress.Realm.RADIO
                && hasPeer(address.at().isEmpty() ? address.name() : address.at());
        return forPeer ? Integer.MAX_VALUE : AddressPattern.best(to, address);
    }
}

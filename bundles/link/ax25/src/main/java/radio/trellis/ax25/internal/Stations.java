package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.service.State;

/** What has been found out about other stations, for the next link to each. The longest unused are forgotten. */
final class Stations {
    private static final int CAPACITY = 1000;
    private static final Duration AFTER_REFUSAL = Duration.ofDays(1);

    /** Silence in answer to SABME may have been a bad channel, so it is not held against a station for long. */
    private static final Duration AFTER_SILENCE = Duration.ofMinutes(30);

    private static final Duration XID_VALIDITY = Duration.ofMinutes(2);

    /** By port and station. The entries are plain data, and so are their own saved state. */
    private final Map<String, State> known = new LinkedHashMap<>(16, 0.75f, true);

    boolean isV20(Route route, long now) {
        return find(route)
                .filter(station -> station.has("v20Until") && now < station.getLong("v20Until"))
                .isPresent();
    }

    /** Notes which call a station accepted, or made. */
    void connected(Route route, boolean extended, boolean afterSilence, long now) {
        if (extended) {
            find(route).ifPresent(station -> station.put("v20Until", 0));
        } else if (!isV20(route, now)) {
            entry(route).put("v20Until", now + (afterSilence ? AFTER_SILENCE : AFTER_REFUSAL).toNanos());
        }
    }

    /** Keeps what was agreed by XID before a link. */
    void agreed(Route route, Terms terms, long now) {
        entry(route)
                .put("terms", terms.save())
                .put("termsFor", route.local())
                .put("termsUntil", now + XID_VALIDITY.toNanos());
    }

    Terms takeTerms(Route route, boolean extended, long now) {
        Optional<State> station = find(route)
                .filter(found -> found.has("terms")
                        && now < found.getLong("termsUntil")
                        && found.getCallsign("termsFor").equals(route.local()));
        station.ifPresent(found -> found.put("termsUntil", 0));
        return station.map(found -> Terms.restore(found.getPart("terms")))
                .filter(terms -> terms.extended() == extended)
                .orElse(Terms.assumed(extended));
    }

    void learnt(Route route, State roundTrip, State losses) {
        entry(route).put("via", route.via()).put("roundTrip", roundTrip).put("losses", losses);
    }

    void remind(Link link) {
        find(link.route())
                .filter(station -> station.has("via")
                        && station.getString("via").equals(link.route().via()))
                .ifPresent(station -> {
                    link.enquiry().roundTrip().restore(station.getPart("roundTrip"));
                    link.pacing().losses().restore(station.getPart("losses"));
                });
    }

    /** Whether a link with these addresses was made, so that the call is ours to answer for although nobody listens. */
    boolean hadLink(Route route) {
        return find(route)
                .filter(station ->
                        station.has("local") && station.getCallsign("local").equals(route.local()))
                .isPresent();
    }

    void linkEnded(Route route) {
        entry(route).put("local", route.local());
    }

    void save(State state) {
        state.put("stations", known.values(), station -> station);
    }

    void restore(State saved) {
        saved.getList("stations").forEach(station -> known.put(station.getString("name"), station));
    }

    private Optional<State> find(Route route) {
        return Optional.ofNullable(known.get(name(route)));
    }

    private State entry(Route route) {
        State station = known.computeIfAbsent(name(route), name -> State.part().put("name", name));
        if (known.size() > CAPACITY) {
            known.remove(known.keySet().iterator().next());
        }
        return station;
    }

    private static String name(Route route) {
        return route.port() + "/" + route.remote();
    }
}

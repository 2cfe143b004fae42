package radio.trellis.drats.internal.link;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Scheduler;

/** Who has been heard, and where. */
public final class Stations {
    public static final int LIMIT = 1000;

    /** After this long a station may be anywhere, as D-RATS too assumes. */
    private static final Duration FRESH = Duration.ofMinutes(10);

    private static final int MAX_STATUS = 80;

    private final Scheduler clock;
    private final Map<String, Station> byName = new LinkedHashMap<>();

    /** A station, as last heard. {@code status} is for people. */
    public record Station(String name, String link, Reach reach, long heardAt, String status) {}

    Stations(Scheduler clock) {
        this.clock = clock;
    }

    /** The one silent longest first. */
    public List<Station> all() {
        return List.copyOf(byName.values());
    }

    public Optional<Station> fresh(String name) {
        return Optional.ofNullable(byName.get(name))
                .filter(station -> clock.now() - station.heardAt() < FRESH.toNanos());
    }

    public void setStatus(String name, String status) {
        String kept = status.substring(0, Math.min(MAX_STATUS, status.length()));
        byName.computeIfPresent(name, (unused, old) -> new Station(name, old.link(), old.reach(), old.heardAt(), kept));
    }

    void heard(String name, String link, Reach reach) {
        Station old = byName.remove(name);
        byName.put(name, new Station(name, link, reach, clock.now(), old == null ? "" : old.status()));
        if (byName.size() > LIMIT) {
            byName.remove(byName.keySet().iterator().next());
        }
    }

    void saveTo(State state) {
        state.put(
                "stations",
                byName.values(),
                station -> State.part()
                        .put("name", station.name())
                        .put("link", station.link())
                        .put("path", station.reach().path(), hop -> State.part().put("call", hop))
                        .put("compact", station.reach().compact())
                        .put("heard", station.heardAt())
                        .put("status", station.status()));
    }

    void restore(State saved) {
        for (State part : saved.getList("stations")) {
            List<Callsign> path = part.getList("path").stream()
                    .map(hop -> hop.getCallsign("call"))
                    .toList();
            String name = part.getString("name");
            byName.put(
                    name,
                    new Station(
                            name,
                            part.getString("link"),
                            new Reach(path, part.getBoolean("compact")),
                            part.getLong("heard"),
                            part.getString("status")));
        }
    }
}

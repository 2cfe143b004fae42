package radio.trellis.dstar.internal.stream;

import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Durations;
import radio.trellis.dstar.internal.wire.Header;

/** The stations that talked most recently. */
public final class LastHeard {
    private static final int MAX_STATIONS = 200;

    private record Talk(String station, String to, String via, long at) {}

    private final Scope scope;
    private final Map<String, Talk> talks = new LinkedHashMap<>();

    public LastHeard(Scope scope) {
        this.scope = scope;
    }

    public void add(Header header, String via) {
        talks.remove(header.myCall());
        talks.put(header.myCall(), new Talk(header.myCall(), header.urCall(), via, scope.now()));
        if (talks.size() > MAX_STATIONS) {
            talks.remove(talks.keySet().iterator().next());
        }
    }

    /** Adds a row for each, the latest first: service, station, URCALL, where, and how long ago. */
    public void list(Table table) {
        talks.values().stream()
                .sorted(Comparator.comparingLong(Talk::at).reversed())
                .forEach(talk -> table.add(
                        scope.name(),
                        talk.station().strip(),
                        AirText.display(talk.to().strip()),
                        AirText.display(talk.via()),
                        Durations.format(Duration.ofSeconds(
                                Duration.ofNanos(scope.now() - talk.at()).toSeconds()))));
    }

    public State save() {
        return State.part()
                .put(
                        "talks",
                        talks.values(),
                        talk -> State.part()
                                .put("station", talk.station())
                                .put("to", talk.to())
                                .put("via", talk.via())
                                .put("at", talk.at()));
    }

    public void restore(State saved) {
        for (State talk : saved.getList("talks")) {
            String station = talk.getString("station");
            talks.put(station, new Talk(station, talk.getString("to"), talk.getString("via"), talk.getLong("at")));
        }
    }
}

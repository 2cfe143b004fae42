package radio.trellis.core.internal.port;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Heard;

/** The stations heard on one port. When it is full, the one silent longest makes way. */
final class HeardList {
    static final int CAPACITY = 1000;

    private final Map<Callsign, Heard> stations = new LinkedHashMap<>();

    void record(Frame frame, long now) {
        Heard before = stations.remove(frame.source());
        long frames = before == null ? 1 : before.frames() + 1;
        long firstAt = before == null ? now : before.firstAt();
        stations.put(frame.source(), new Heard(frame.source(), frame.repeatedBy(), frames, firstAt, now));
        if (stations.size() > CAPACITY) {
            stations.remove(stations.keySet().iterator().next());
        }
    }

    Optional<Heard> find(Callsign station) {
        return Optional.ofNullable(stations.get(station));
    }

    List<Heard> latestFirst() {
        List<Heard> all = new ArrayList<>(stations.values());
        Collections.reverse(all);
        return all;
    }
}

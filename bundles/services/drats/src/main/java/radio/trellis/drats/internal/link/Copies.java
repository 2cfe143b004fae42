package radio.trellis.drats.internal.link;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import radio.trellis.drats.internal.wire.Ddt2Frame;

/** Tells a frame that was sent again from another copy of one transmission, heard by way of a digipeater. */
final class Copies {
    private static final Duration WINDOW = Duration.ofSeconds(30);
    private static final int LIMIT = 64;

    private final Map<Ddt2Frame, Sightings> recent = new LinkedHashMap<>();

    private record Sightings(long last, Map<String, Integer> byWay) {}

    /** A frame is new when it has now come one way more often than it had come any way. */
    boolean isNew(Ddt2Frame frame, String way, long now) {
        Sightings old = recent.remove(frame);
        Map<String, Integer> byWay = old == null
                        || now - old.last() > WINDOW.toNanos()
                        || old.byWay().size() > LIMIT
                ? new HashMap<>()
                : old.byWay();
        int most = byWay.values().stream().max(Comparator.naturalOrder()).orElse(0);
        recent.put(frame, new Sightings(now, byWay));
        if (recent.size() > LIMIT) {
            recent.remove(recent.keySet().iterator().next());
        }
        return byWay.merge(way, 1, Integer::sum) > most;
    }
}

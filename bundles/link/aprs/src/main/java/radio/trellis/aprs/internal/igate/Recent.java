package radio.trellis.aprs.internal.igate;

import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import radio.trellis.api.service.State;

/** Names that were noted lately. When full, it forgets the one noted longest ago. */
final class Recent {
    /** A busy APRS channel has a few hundred stations in an hour. */
    static final int CAPACITY = 5000;

    private final Map<String, Long> notedAt = new LinkedHashMap<>();
    private final long lifetime;

    Recent(Duration lifetime) {
        this.lifetime = lifetime.toNanos();
    }

    void note(String name, long now) {
        notedAt.remove(name);
        notedAt.put(name, now);
        expire(now);
    }

    boolean has(String name, long now) {
        expire(now);
        return notedAt.containsKey(name);
    }

    void forget(String name) {
        notedAt.remove(name);
    }

    /** Each name and when it was noted, oldest first. */
    Map<String, Long> all(long now) {
        expire(now);
        return Collections.unmodifiableMap(notedAt);
    }

    State save() {
        return State.part()
                .put(
                        "names",
                        notedAt.entrySet(),
                        entry -> State.part()
                                .put("name", entry.getKey())
                                .put("at", entry.getValue().longValue()));
    }

    void restore(State saved) {
        saved.getList("names").forEach(entry -> note(entry.getString("name"), entry.getLong("at")));
    }

    private void expire(long now) {
        Iterator<Long> oldestFirst = notedAt.values().iterator();
        while (oldestFirst.hasNext() && (now - oldestFirst.next() >= lifetime || notedAt.size() > CAPACITY)) {
            oldestFirst.remove();
        }
    }
}

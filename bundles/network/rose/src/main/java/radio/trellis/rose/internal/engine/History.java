package radio.trellis.rose.internal.engine;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Durations;
import radio.trellis.api.time.Scheduler;

/** The latest clears and resets, in words. */
final class History {
    private static final int KEPT = 100;

    private record Entry(long time, String event, String call, String origin, String cause) {}

    private final Scheduler clock;
    private final Deque<Entry> entries = new ArrayDeque<>();

    History(Scheduler clock) {
        this.clock = clock;
    }

    void add(String event, Call call, String origin, String cause) {
        add(new Entry(clock.now(), event, call.request.toString(), origin, cause));
    }

    void add(String event, String origin, String cause) {
        add(new Entry(clock.now(), event, "-", origin, cause));
    }

    Table table() {
        Table table = new Table("Ago", "Event", "Call", "From", "Cause");
        for (Entry entry : entries) {
            Duration ago = Duration.ofSeconds(
                    Duration.ofNanos(clock.now() - entry.time).toSeconds());
            table.add(Durations.format(ago), entry.event, entry.call, entry.origin, entry.cause);
        }
        return table;
    }

    void save(State state) {
        state.put(
                "history",
                entries,
                entry -> State.part()
                        .put("time", entry.time)
                        .put("event", entry.event)
                        .put("call", entry.call)
                        .put("origin", entry.origin)
                        .put("cause", entry.cause));
    }

    void restore(State saved) {
        for (State part : saved.getList("history")) {
            entries.add(new Entry(
                    part.getLong("time"),
                    part.getString("event"),
                    part.getString("call"),
                    part.getString("origin"),
                    part.getString("cause")));
        }
    }

    private void add(Entry entry) {
        entries.addFirst(entry);
        if (entries.size() > KEPT) {
            entries.removeLast();
        }
    }
}

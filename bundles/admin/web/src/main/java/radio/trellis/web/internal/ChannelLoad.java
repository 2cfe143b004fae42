package radio.trellis.web.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortCounters;
import radio.trellis.api.service.State;

/** How much of the last hour each port's channel was in use. Frames drive it, so a quiet node has no timer for it. */
final class ChannelLoad {
    static final Duration STEP = Duration.ofSeconds(20);
    private static final int STEPS = 180;

    private static final class History {
        final NavigableMap<Long, Long> airtimeByStep = new TreeMap<>();
        long total;
    }

    private final Map<String, History> ports = new HashMap<>();

    void note(Port port, long now) {
        PortCounters counters = port.counters();
        note(port.name(), counters.airtimeReceived().plus(counters.airtimeSent()), now);
    }

    /** Takes a port's airtime since it began. The first call only sets the starting point. */
    synchronized void note(String port, Duration airtime, long now) {
        boolean known = ports.containsKey(port);
        History history = ports.computeIfAbsent(port, unused -> new History());
        long step = now / STEP.toNanos();
        if (known) {
            history.airtimeByStep.merge(step, Math.max(0, airtime.toNanos() - history.total), Long::sum);
        }
        history.total = airtime.toNanos();
        history.airtimeByStep.headMap(step - STEPS).clear();
    }

    /** One for each step, oldest first. The last is still filling. */
    synchronized List<Long> percentages(String port, long now) {
        Map<Long, Long> airtime = ports.getOrDefault(port, new History()).airtimeByStep;
        long last = now / STEP.toNanos();
        List<Long> percentages = new ArrayList<>();
        for (long step = Math.max(0, last - STEPS + 1); step <= last; step++) {
            percentages.add(Math.min(100, Math.round(100.0 * airtime.getOrDefault(step, 0L) / STEP.toNanos())));
        }
        return percentages;
    }

    synchronized State save() {
        return State.part()
                .put(
                        "ports",
                        ports.entrySet(),
                        port -> State.part()
                                .put("name", port.getKey())
                                .put("total", port.getValue().total)
                                .put(
                                        "steps",
                                        port.getValue().airtimeByStep.entrySet(),
                                        step -> State.part()
                                                .put("step", step.getKey())
                                                .put("airtime", step.getValue())));
    }

    synchronized void restore(State saved) {
        for (State port : saved.getList("ports")) {
            History history = new History();
            history.total = port.getLong("total");
            port.getList("steps")
                    .forEach(step -> history.airtimeByStep.put(step.getLong("step"), step.getLong("airtime")));
            ports.put(port.getString("name"), history);
        }
    }
}

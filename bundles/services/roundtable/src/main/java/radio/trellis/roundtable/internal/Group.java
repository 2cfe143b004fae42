package radio.trellis.roundtable.internal;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;

/** One net: its numbered lines, and the repeats of them. */
final class Group {
    static final int LINES_KEPT = 500;

    /** A missed last line leaves no gap, so silence is followed by markers, each twice as late as the one before. */
    private static final Duration FIRST_MARKER = Duration.ofSeconds(20);

    private static final int MARKERS = 6;
    /** Requests that come this soon after a repeat were made before it was heard. */
    private static final long HOLD_OFF = Duration.ofSeconds(3).toNanos();

    final Callsign name;

    private final Scope scope;
    private final Air air;
    private final NavigableMap<Long, Bytes> lines = new TreeMap<>();
    private final Map<String, Long> heldUntil = new HashMap<>();
    private final Timer marker;
    private int markersSent;

    Group(Scope scope, Air air, Callsign name) {
        this.scope = scope;
        this.air = air;
        this.name = name;
        this.marker = scope.timer(this::mark);
    }

    State save() {
        return State.part()
                .put("name", name)
                .put("marker", marker)
                .put("markersSent", markersSent)
                .put(
                        "lines",
                        lines.entrySet(),
                        each -> State.part()
                                .put("number", each.getKey().longValue())
                                .put("text", each.getValue()));
    }

    void restore(State saved) {
        saved.getList("lines").forEach(each -> lines.put(each.getLong("number"), each.getBytes("text")));
        markersSent = saved.getInt("markersSent");
        saved.restore("marker", marker);
    }

    long next() {
        return lines.isEmpty() ? 1 : lines.lastKey() + 1;
    }

    Optional<Bytes> line(long number) {
        return Optional.ofNullable(lines.get(number));
    }

    /** The first line at or after a number that is kept, or else the next to come. */
    long keptFrom(long number) {
        return Objects.requireNonNullElse(lines.ceilingKey(number), next());
    }

    Collection<Bytes> linesFrom(long number) {
        return lines.tailMap(number).values();
    }

    /** Numbers a line and sends it, and returns it as it was sent. */
    Bytes say(Callsign sender, Bytes text) {
        long number = next();
        Bytes line = Bytes.latin1(sender + " " + number + ": ").concat(text).concat(Bytes.of('\r'));
        lines.put(number, line);
        lines.remove(number - LINES_KEPT);
        air.send(name, Air.EVERYBODY, line);
        scope.counter("lines").increment();
        markersSent = 0;
        marker.start(FIRST_MARKER);
        return line;
    }

    /** Sends a line again; for one that is no longer kept, the marker that says so. */
    void repeat(Port port, long number) {
        heldUntil.values().removeIf(until -> until < scope.now());
        Optional<Bytes> line = line(number);
        String key = port.name() + " " + (line.isPresent() ? number : 0);
        if (number < next() && !lines.isEmpty() && !heldUntil.containsKey(key) && !air.isBusy(port)) {
            air.send(port, name, Air.EVERYBODY, line.orElseGet(this::range));
            heldUntil.put(key, Math.max(scope.now(), port.clearAt()) + HOLD_OFF);
            scope.counter("lines repeated").increment();
        }
    }

    /** Nobody is left to hear the markers. */
    void fallSilent() {
        marker.cancel();
    }

    private void mark() {
        air.send(name, Air.EVERYBODY, range());
        if (++markersSent < MARKERS) {
            marker.start(FIRST_MARKER.multipliedBy(1L << markersSent));
        }
    }

    private Bytes range() {
        return Bytes.latin1("* lines " + lines.firstKey() + "-" + lines.lastKey() + "\r");
    }
}

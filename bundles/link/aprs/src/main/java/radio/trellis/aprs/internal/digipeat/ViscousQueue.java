package radio.trellis.aprs.internal.digipeat;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Scheduler;
import radio.trellis.api.time.Timer;

/** Repeats that wait to see whether a better-placed digipeater does the job. */
final class ViscousQueue {
    /** Far more than a radio channel carries in the longest delay. */
    static final int CAPACITY = 1024;

    /** A repeat in waiting, and the path with which it was heard. */
    record Held(String port, Frame repeat, String heardAs, long heardAt) {}

    private final Map<Long, Held> held = new LinkedHashMap<>();
    private final Scheduler clock;
    private final long delay;
    private final Consumer<Held> onDue;
    private final Timer timer;

    ViscousQueue(Scheduler clock, Duration delay, Consumer<Held> onDue) {
        this.clock = clock;
        this.delay = delay.toNanos();
        this.onDue = onDue;
        this.timer = clock.timer(this::release);
    }

    int size() {
        return held.size();
    }

    boolean holds(long fingerprint) {
        return !held.isEmpty() && held.containsKey(fingerprint);
    }

    /** False if it is full. */
    boolean hold(Held repeat) {
        if (held.size() == CAPACITY) {
            return false;
        }
        held.put(Fingerprint.of(repeat.port(), repeat.repeat()), repeat);
        if (!timer.isRunning()) {
            timer.startAt(repeat.heardAt() + delay);
        }
        return true;
    }

    /** Drops a repeat if this copy has come through a digipeater. The sender saying it twice is no help to it. */
    boolean cancel(long fingerprint, Frame copy) {
        Held repeat = held.get(fingerprint);
        return repeat != null && !repeat.heardAs().equals(copy.header()) && held.remove(fingerprint, repeat);
    }

    State save() {
        return State.part()
                .put(
                        "held",
                        held.values(),
                        repeat -> State.part()
                                .put("port", repeat.port())
                                .put("frame", repeat.repeat().encode())
                                .put("heard-as", repeat.heardAs())
                                .put("heard-at", repeat.heardAt()));
    }

    void restore(State saved) {
        for (State repeat : saved.getList("held")) {
            try {
                hold(new Held(
                        repeat.getString("port"),
                        Frame.decode(repeat.getBytes("frame")),
                        repeat.getString("heard-as"),
                        repeat.getLong("heard-at")));
            } catch (MalformedException e) {
                throw new IllegalStateException("the saved state holds a damaged frame", e);
            }
        }
    }

    private void release() {
        for (Iterator<Held> oldestFirst = held.values().iterator(); oldestFirst.hasNext(); ) {
            Held repeat = oldestFirst.next();
            if (repeat.heardAt() + delay > clock.now()) {
                timer.startAt(repeat.heardAt() + delay);
                return;
            }
            oldestFirst.remove();
            onDue.accept(repeat);
        }
    }
}

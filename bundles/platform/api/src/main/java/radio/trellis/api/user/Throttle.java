package radio.trellis.api.user;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import radio.trellis.api.service.State;

/**
 * Limits how often something may be tried, separately for each key, such as a callsign or a host: a few tries at once,
 * then one an interval. Not for more than one thread.
 */
public final class Throttle {
    /** With this many keys in debt, a new key is refused. */
    private static final int MAX_KEYS = 4096;

    private final long interval;
    private final long credit;
    private final Map<String, Long> paidOffAt = new HashMap<>();

    public Throttle(int burst, Duration interval) {
        this.interval = interval.toNanos();
        this.credit = (burst - 1) * this.interval;
    }

    /** Counts a try, unless the key has none left. {@code now} is on the node's clock. */
    public boolean admit(String key, long now) {
        if (paidOffAt.size() >= MAX_KEYS) {
            paidOffAt.values().removeIf(time -> time <= now);
        }
        long from = Math.max(now, paidOffAt.getOrDefault(key, now));
        if (from - now > credit || (paidOffAt.size() >= MAX_KEYS && !paidOffAt.containsKey(key))) {
            return false;
        }
        paidOffAt.put(key, from + interval);
        return true;
    }

    /** Gives back one try, which turned out to be honest. */
    public void refund(String key) {
        paidOffAt.computeIfPresent(key, (unused, time) -> time - interval);
    }

    public State save() {
        return State.part()
                .put(
                        "debts",
                        paidOffAt.entrySet(),
                        debt -> State.part().put("key", debt.getKey()).put("until", debt.getValue()));
    }

    public void restore(State saved) {
        saved.getList("debts").forEach(debt -> paidOffAt.put(debt.getString("key"), debt.getLong("until")));
    }
}

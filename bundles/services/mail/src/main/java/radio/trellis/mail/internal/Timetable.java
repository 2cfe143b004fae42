package radio.trellis.mail.internal;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import radio.trellis.api.service.State;
import radio.trellis.mail.internal.route.Schedule;

/** When one route is next to be called. Times are on the node's clock. */
final class Timetable {
    static final long NEVER = Long.MAX_VALUE;
    /** A station is newly heard after this much silence. */
    static final Duration SILENCE = Duration.ofMinutes(10);
    /** The first frame heard may be the station calling us, so give it time. */
    static final Duration AFTER_HEARING = Duration.ofSeconds(15);
    /** Lets ports and neighbours come up before the first poll. */
    static final Duration FIRST_POLL = Duration.ofSeconds(30);

    private long created;
    private long lastEnd = NEVER;
    private long heardAt = NEVER;
    private long wokenFor = NEVER;
    private int failures;
    private int fruitless;
    private boolean freshMail;
    private boolean forced;
    private String outcome = "not called yet";

    Timetable(long now) {
        created = now;
    }

    long due(Schedule schedule, boolean hasMail) {
        if (forced) {
            return 0;
        }
        long due = NEVER;
        if (!schedule.every().isZero()) {
            due = lastEnd == NEVER
                    ? created + FIRST_POLL.toNanos()
                    : lastEnd + schedule.every().toNanos();
        }
        if (hasMail && schedule.whenHeard()) {
            due = Math.min(due, wokenFor);
        }
        if (hasMail && schedule.immediate()) {
            boolean atOnce = lastEnd == NEVER || (failures == 0 && freshMail);
            due = Math.min(
                    due, atOnce ? 0 : lastEnd + schedule.waitAfter(fruitless).toNanos());
        }
        return due;
    }

    void mailQueued() {
        freshMail = true;
    }

    /** Returns whether this makes a call due. */
    boolean heard(long now, BooleanSupplier hasMail) {
        boolean woken = (heardAt == NEVER || now - heardAt >= SILENCE.toNanos()) && hasMail.getAsBoolean();
        heardAt = now;
        if (woken) {
            wokenFor = now + AFTER_HEARING.toNanos();
        }
        return woken;
    }

    void force() {
        forced = true;
    }

    boolean isForced() {
        return forced;
    }

    void began() {
        forced = false;
        freshMail = false;
    }

    void ended(long now, boolean success, boolean mailLeft, String text) {
        lastEnd = now;
        wokenFor = NEVER;
        failures = success ? 0 : failures + 1;
        fruitless = mailLeft && !(success && freshMail) ? fruitless + 1 : 0;
        outcome = text;
    }

    boolean isFailing() {
        return failures > 0;
    }

    String outcome() {
        return outcome;
    }

    State save() {
        return State.part()
                .put("created", created)
                .put("last end", lastEnd)
                .put("heard", heardAt)
                .put("woken", wokenFor)
                .put("failures", failures)
                .put("fruitless", fruitless)
                .put("fresh", freshMail)
                .put("forced", forced)
                .put("outcome", outcome);
    }

    void restore(State saved) {
        created = saved.getLong("created");
        lastEnd = saved.getLong("last end");
        heardAt = saved.getLong("heard");
        wokenFor = saved.getLong("woken");
        failures = saved.getInt("failures");
        fruitless = saved.getInt("fruitless");
        freshMail = saved.getBoolean("fresh");
        forced = saved.getBoolean("forced");
        outcome = saved.getString("outcome");
    }
}

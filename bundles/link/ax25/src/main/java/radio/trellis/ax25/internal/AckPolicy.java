package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.OptionalLong;
import radio.trellis.api.service.State;

/**
 * Decides when to acknowledge I frames that ask for no answer.
 *
 * <p>Quirk: the SDL acknowledges each at once, which wastes a simplex channel. A KISS TNC does not say when the channel
 * clears, so the end of a burst is told from silence. How much silence depends on the station: most end a burst with a
 * poll, which is worth waiting for, but Dire Wolf never does.
 */
final class AckPolicy {
    private static final long SLACK = Duration.ofMillis(40).toNanos();
    private static final long WAIT_FOR_POLL = Duration.ofSeconds(3).toNanos();
    private static final long REMINDER_SLACK = Duration.ofMillis(300).toNanos();
    private static final int MAX_REMINDERS = 2;

    private enum Habit {
        ALWAYS_POLLS(6),
        POLLED_LAST_TIME(6),
        UNKNOWN(4),
        NEVER_POLLS(1);

        /** How many frames' worth of silence end a burst. */
        private final int patience;

        Habit(int patience) {
            this.patience = patience;
        }
    }

    private final Link link;
    private Habit habit = Habit.UNKNOWN;
    private long frameTime;
    private int reminders;

    AckPolicy(Link link) {
        this.link = link;
    }

    /** How long to wait after an I frame with no poll. */
    long waitAfter(Piece piece, boolean windowFull) {
        reminders = 0;
        frameTime = link.channel()
                .airtime(link.route().headerLength() + piece.bytes().length() + 3);
        long silence = habit.patience * frameTime;
        boolean pollExpected = habit == Habit.ALWAYS_POLLS || habit == Habit.POLLED_LAST_TIME;
        return SLACK
                + (pollExpected && !link.channel().isWire()
                        ? Math.max(WAIT_FOR_POLL, silence)
                        : windowFull ? 0 : silence);
    }

    /**
     * How long after a request for lost frames to make it again, if at all. A station that never polls takes seconds to
     * notice that the request, or all that it repeated, was lost.
     */
    OptionalLong reminderWait(long requestAirtime) {
        if (habit != Habit.NEVER_POLLS || reminders == MAX_REMINDERS) {
            return OptionalLong.empty();
        }
        reminders++;
        long turnaround =
                link.channel().keyUpTime() + 2 * link.enquiry().roundTrip().excess();
        return OptionalLong.of(
                link.channel().keyUpTime() + requestAirtime + turnaround + 2 * frameTime + REMINDER_SLACK);
    }

    boolean isReminding() {
        return reminders > 0;
    }

    void pollOnInformation() {
        habit = Habit.ALWAYS_POLLS;
    }

    /** A poll came while an acknowledgement was still being held back. */
    void pollInTime() {
        habit = habit == Habit.ALWAYS_POLLS || isReminding() ? habit : Habit.POLLED_LAST_TIME;
    }

    void noPollCame() {
        habit = switch (habit) {
            case ALWAYS_POLLS -> habit;
            case POLLED_LAST_TIME -> Habit.UNKNOWN;
            case UNKNOWN, NEVER_POLLS -> Habit.NEVER_POLLS;
        };
    }

    State save() {
        return State.part()
                .put("habit", habit.name())
                .put("frameTime", frameTime)
                .put("reminders", reminders);
    }

    void restore(State saved) {
        habit = Habit.valueOf(saved.getString("habit"));
        frameTime = saved.getLong("frameTime");
        reminders = saved.getInt("reminders");
    }
}

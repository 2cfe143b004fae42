package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Transmission;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;

/**
 * T1 and the retry count: one question to the far station at a time, asked until it is answered. The time runs from
 * when the question has left the air, and not while the channel is busy.
 */
final class Enquiry {

    private static final int TROUBLED_ROUNDS = 3;
    private static final int WORST_BIT_RATE_ERROR = 8;
    private static final long LONGEST_GRACE = Duration.ofMinutes(2).toNanos();

    /** Quirk: LinBPQ ignores polls for 1.5 s after it has answered one, so quicker tries at modulo 8 are wasted. */
    private static final long LEAST_SPACING = Duration.ofMillis(1600).toNanos();

    private enum Step {
        IDLE,
        SENDING,
        WAITING
    }

    private final Scope scope;
    private final Transmitter transmitter;
    private final Occupancy occupancy;
    private final Route route;
    private final int retries;
    private final Runnable onTimeout;
    private final Timer timer;
    private final RoundTrip roundTrip = new RoundTrip();

    private Step step = Step.IDLE;
    private boolean spaced;
    private boolean timingInDoubt;
    private boolean mayBeHeldUp;
    private int tries;
    private int answerLength;
    private int serial;
    private int troubledRounds;
    private long airtime;
    private long firstAirtime;
    private long askedAt;
    private long firstLeftAt;
    private long leftAt;
    private long gapAt;
    private long backlogMark;
    private @Nullable Transmission transmission;

    /** When the answer to each try of this round was due. */
    private List<Long> dueTimes = new ArrayList<>();

    /** The same for those tries of the last round that may yet be answered. */
    private List<Long> unanswered = List.of();

    private long answeredAt;
    private long answeredAirtime;

    Enquiry(Scope scope, Transmitter transmitter, Route route, int retries, Runnable onTimeout) {
        this.retries = retries;
        this.scope = scope;
        this.transmitter = transmitter;
        this.occupancy = transmitter.occupancy();
        this.route = route;
        this.onTimeout = onTimeout;
        this.timer = scope.timer(this::expire);
    }

    RoundTrip roundTrip() {
        return roundTrip;
    }

    /** How often the present question has been asked. */
    int tries() {
        return tries;
    }

    boolean isPending() {
        return step != Step.IDLE;
    }

    /** Whether the question should still be in the TNC, never having been on the air. */
    boolean isUnsent() {
        return step == Step.SENDING && tries == 1;
    }

    /** Whether it is too soon for the answer to a question that was asked once. */
    boolean isTooSoon() {
        // A TNC's wait is random and may be nil, so the usual delay counts only if there can be an earlier answer.
        long delay = transmitter.channel().fullDuplex() || !unanswered.isEmpty() ? roundTrip.leastExcess() : 0;
        return isUnsent()
                || (step == Step.WAITING && tries == 1 && scope.now() < leftAt + answerTime(airtime) / 2 + delay);
    }

    /** Makes no use of the time that this round takes, since its answer may belong to an earlier one. */
    void distrustTiming() {
        timingInDoubt = true;
    }

    /** The usual time from the end of a burst to the end of its answer. */
    long usualWait() {
        return answerTime(0) + roundTrip.excess();
    }

    /** Sends a burst that ends in a question. */
    void ask(Burst burst, boolean extended) {
        spaced = !extended;
        transmitter.reserve(this, Long.MAX_VALUE, 0);
        int asked = ++serial;
        airtime = burst.airtime();
        answerLength = burst.answerLength();
        firstAirtime = tries++ == 0 ? airtime : firstAirtime;
        step = Step.SENDING;
        askedAt = scope.now();
        timer.cancel();
        roundTrip
                .trueAirtime(airtime)
                .ifPresent(time -> timer.startAt(askedAt + transmitter.channel().keyUpTime() + time));
        transmission = transmitter.send(burst.frames(), () -> {
            if (asked == serial) {
                leftAir(scope.now());
            }
        });
        backlogMark = tries == 1 ? occupancy.backlog().mark() : backlogMark;
    }

    /** The question itself has been answered. */
    void answered() {
        answered(true, true);
    }

    /**
     * @param certain whether the frame answers the question itself, rather than just making it needless
     * @param hasLeft whether it shows that the question is no longer in the TNC
     */
    void answered(boolean certain, boolean hasLeft) {
        long now = scope.now();
        if (hasLeft) {
            occupancy.backlog().goneUpTo(backlogMark);
        }
        if (hasLeft && transmission != null && tries == 1) {
            transmission.confirm();
            occupancy.transmissionEnded();
            roundTrip.answeredAfter(now - askedAt, airtime);
        }
        // With other traffic in between, a late answer says nothing about this link.
        boolean disturbed = occupancy.heardBeforeAt() > firstLeftAt;
        if (certain && step == Step.WAITING && tries == 1 && !timingInDoubt) {
            // Quirk: the SDL also samples after a time-out, when nobody knows which try was answered, and T1 runs away.
            long due = leftAt + answerTime(airtime);
            if (disturbed || mayBeHeldUp) {
                roundTrip.sampleUpperBound(now - due, airtime);
            }
            if (!mayBeHeldUp) {
                roundTrip.sample(now - Math.max(due, occupancy.quietSince() + answerTime(0)), disturbed ? 0 : airtime);
            }
        } else if (step != Step.WAITING && tries - (isPending() ? 1 : 0) == 1 && !dueTimes.isEmpty() && !disturbed) {
            // The second try has not left yet, so this answers the first.
            roundTrip.sample(now - dueTimes.get(0), firstAirtime);
        }
        troubledRounds = tries > 1 && !disturbed ? troubledRounds + 1 : 0;
        if (troubledRounds >= TROUBLED_ROUNDS) {
            roundTrip.widen();
        }
        while (dueTimes.size() < tries + (certain ? 0 : 1)) {
            dueTimes.add(now);
        }
        unanswered = dueTimes.subList(0, Math.max(0, dueTimes.size() - 1));
        answeredAt = disturbed ? 0 : now;
        answeredAirtime = firstAirtime;
        cancel();
    }

    /**
     * The last answer has come again. If there is a try that it may belong to, the first answer was to an earlier try
     * than it seemed, and so the time-out was too short.
     *
     * @return whether there is such a try
     */
    boolean answeredAgain() {
        if (unanswered.isEmpty()) {
            return false;
        }
        long lateness = answeredAt - unanswered.get(unanswered.size() - 1);
        unanswered = unanswered.subList(0, unanswered.size() - 1);
        if (lateness > roundTrip.allowance(answeredAirtime)) {
            roundTrip.sample(lateness, answeredAirtime);
        }
        return true;
    }

    /** Gives up waiting sooner than the back-off would, though not before an answer could have come. */
    void retryAt(long moment) {
        if (step == Step.WAITING) {
            gapAt = moment;
            timer.startAt(Math.max(moment, leftAt + answerTime(airtime)));
        }
    }

    /** The link is making progress, so the count starts again although the question stands. */
    void forgiveTries() {
        if (tries > 2) {
            tries = 2;
            dueTimes = new ArrayList<>();
        }
    }

    void cancel() {
        serial++;
        step = Step.IDLE;
        tries = 0;
        timingInDoubt = false;
        mayBeHeldUp = false;
        transmission = null;
        dueTimes = new ArrayList<>();
        timer.cancel();
        transmitter.release(this);
    }

    State save() {
        return State.part()
                .put("step", step.name())
                .put("tries", tries)
                .put("airtime", airtime)
                .put("answerLength", answerLength)
                .put("leftAt", leftAt)
                .put("unanswered", unanswered.size())
                .put("timer", timer)
                .put("roundTrip", roundTrip.save());
    }

    void restore(State saved) {
        roundTrip.restore(saved.getPart("roundTrip"));
        step = Step.valueOf(saved.getString("step"));
        tries = saved.getInt("tries");
        airtime = saved.getLong("airtime");
        answerLength = saved.getInt("answerLength");
        firstAirtime = airtime;
        leftAt = saved.getLong("leftAt");
        firstLeftAt = leftAt;
        unanswered = Collections.nCopies(saved.getInt("unanswered"), scope.now());
        saved.restore("timer", timer);
        backlogMark = tries > 0 ? occupancy.backlog().mark() : 0;
        if (step == Step.SENDING) {
            // The port's word that the burst has left went to the predecessor.
            timer.startAt(transmitter.clearAt());
        }
        if (isPending()) {
            transmitter.reserve(this, step == Step.SENDING ? Long.MAX_VALUE : leftAt + timeout(), 0);
        }
    }

    private void leftAir(long now) {
        long previous = leftAt;
        step = Step.WAITING;
        leftAt = now;
        firstLeftAt = tries == 1 ? now : firstLeftAt;
        dueTimes.add(now + answerTime(airtime));
        long spacing = !spaced || tries == 1 ? 0 : LEAST_SPACING - (tries == 2 ? now - previous : 0);
        long timeout = Math.max(RoundTrip.backOff(timeout(), tries), spacing);
        // Two stations whose polls collided must not try again in step.
        if (transmitter.hasHiddenRivals()) {
            // The far station may have to wait for a burst that cannot be heard here.
            mayBeHeldUp = true;
            transmitter.awaitGap(this);
        }
        long dither = tries == 1 ? 0 : scope.random().nextLong(1 + timeout() / 4) + transmitter.dither(this);
        // If the bit rate is set too high, the burst is still on the air. The last try allows for that.
        long grace = tries == retries ? Math.min(LONGEST_GRACE, WORST_BIT_RATE_ERROR * firstAirtime) : 0;
        waitUntil(now + Math.max(timeout + dither, grace));
    }

    private void waitUntil(long deadline) {
        timer.startAt(deadline);
        transmitter.reserve(this, leftAt + timeout(), tries <= RoundTrip.PROMPT_TRIES ? deadline : 0);
    }

    private void expire() {
        long now = scope.now();
        if (step == Step.SENDING) {
            if (transmission != null) {
                // The channel is known to be faster than the port was told.
                transmission.confirm();
                occupancy.transmissionEnded();
                occupancy.backlog().goneUpTo(backlogMark);
            } else if (transmitter.clearAt() > now) {
                timer.startAt(transmitter.clearAt());
            } else {
                leftAir(now);
            }
            return;
        }

        long deferred = Math.min(
                occupancy.busyUntil() + occupancy.blindTime() + answerTime(0) + roundTrip.allowance(0),
                leftAt + transmitter.longestDeferral());
        if (deferred > now && gapAt < leftAt) {
            transmitter.awaitGap(this);
            waitUntil(deferred);
            return;
        }
        step = Step.IDLE;
        unanswered = List.of();
        transmitter.release(this);
        onTimeout.run();
    }

    private long timeout() {
        return answerTime(airtime) + roundTrip.allowance(airtime) + occupancy.blindTime();
    }

    /** Each digipeater sends the whole burst again, and then the answer. */
    private long answerTime(long burstAirtime) {
        Channel channel = transmitter.channel();
        long answer = channel.keyUpTime() + channel.airtime(route.headerLength() + answerLength);
        return answer + route.relays() * (channel.keyUpTime() + burstAirtime + answer);
    }
}

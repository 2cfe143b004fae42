package radio.trellis.ax25.internal;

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
    private static final int TYPICAL_ANSWER = 12;
    private static final int TROUBLED_ROUNDS = 3;

    private enum Phase {
        IDLE,
        SENDING,
        WAITING
    }

    private final Scope scope;
    private final Transmitter transmitter;
    private final Route route;
    private final Runnable onTimeout;
    private final Timer timer;
    private final RoundTrip roundTrip = new RoundTrip();

    private Phase phase = Phase.IDLE;
    private int tries;
    private int serial;
    private int troubledRounds;
    private long airtime;
    private long firstAirtime;
    private long leftAt;
    private @Nullable Transmission transmission;

    /** When the answer to each try of this round was due. */
    private List<Long> dueTimes = new ArrayList<>();

    /** The same for those tries of the last round that may yet be answered. */
    private List<Long> unanswered = List.of();

    private long answeredAt;
    private long answeredAirtime;

    Enquiry(Scope scope, Transmitter transmitter, Route route, Runnable onTimeout) {
        this.scope = scope;
        this.transmitter = transmitter;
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
        return phase != Phase.IDLE;
    }

    /** Whether the question should still be in the TNC, never having been on the air. */
    boolean isUnsent() {
        return phase == Phase.SENDING && tries == 1;
    }

    /** The usual time from the end of a burst to the end of its answer. */
    long usualWait() {
        return answerTime(0) + roundTrip.excess();
    }

    /** Sends a burst that ends in a question. */
    void ask(Burst burst) {
        int asked = ++serial;
        airtime = burst.airtime();
        firstAirtime = tries++ == 0 ? airtime : firstAirtime;
        phase = Phase.SENDING;
        timer.cancel();
        transmission = transmitter.send(burst.frames(), () -> {
            if (asked == serial) {
                leftAir(scope.now());
            }
        });
    }

    /** @param certain whether the frame answers the question itself, rather than just making it needless */
    void answered(boolean certain) {
        long now = scope.now();
        if (transmission != null && tries == 1) {
            transmission.confirm();
        }
        if (phase == Phase.WAITING && tries == 1) {
            // Quirk: the SDL also samples after a time-out, when nobody knows which try was answered, and T1 runs away.
            long due = Math.max(leftAt + answerTime(airtime), transmitter.quietSince() + answerTime(0));
            roundTrip.sample(now - due, airtime);
        } else if (phase != Phase.WAITING && tries - (isPending() ? 1 : 0) == 1 && !dueTimes.isEmpty()) {
            roundTrip.sample(now - dueTimes.get(0), firstAirtime);
        }
        troubledRounds = tries > 1 ? troubledRounds + 1 : 0;
        if (troubledRounds >= TROUBLED_ROUNDS) {
            roundTrip.widen();
        }
        while (dueTimes.size() < tries + (certain ? 0 : 1)) {
            dueTimes.add(now);
        }
        unanswered = dueTimes.subList(0, Math.max(0, dueTimes.size() - 1));
        answeredAt = now;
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

    /** The link is making progress, so the count starts again although the question stands. */
    void forgiveTries() {
        if (tries > 2) {
            tries = 2;
            dueTimes = new ArrayList<>();
        }
    }

    void cancel() {
        serial++;
        phase = Phase.IDLE;
        tries = 0;
        transmission = null;
        dueTimes = new ArrayList<>();
        timer.cancel();
        transmitter.release(this);
    }

    State save() {
        return State.part()
                .put("phase", phase.name())
                .put("tries", tries)
                .put("airtime", airtime)
                .put("leftAt", leftAt)
                .put("unanswered", unanswered.size())
                .put("timer", timer)
                .put("roundTrip", roundTrip.save());
    }

    void restore(State saved) {
        roundTrip.restore(saved.getPart("roundTrip"));
        phase = Phase.valueOf(saved.getString("phase"));
        tries = saved.getInt("tries");
        airtime = saved.getLong("airtime");
        firstAirtime = airtime;
        leftAt = saved.getLong("leftAt");
        unanswered = Collections.nCopies(saved.getInt("unanswered"), scope.now());
        saved.restore("timer", timer);
        if (phase == Phase.SENDING) {
            // The port's word that the burst has left went to the predecessor.
            timer.startAt(transmitter.clearAt());
        }
        if (isPending()) {
            transmitter.reserve(this, phase == Phase.SENDING ? Long.MAX_VALUE : leftAt + timeout());
        }
    }

    private void leftAir(long now) {
        phase = Phase.WAITING;
        leftAt = now;
        dueTimes.add(now + answerTime(airtime));
        long timeout = RoundTrip.backOff(timeout(), tries);
        // Two stations whose polls collided must not try again in step.
        timer.startAt(now
                + timeout
                + (tries == 1 ? 0 : scope.random().nextLong(1 + timeout / 4))
                + transmitter.dither(tries));
        transmitter.reserve(this, now + timeout());
    }

    private void expire() {
        long now = scope.now();
        if (phase == Phase.SENDING) {
            if (transmitter.clearAt() > now) {
                timer.startAt(transmitter.clearAt());
            } else {
                leftAir(now);
            }
            return;
        }
        long deferred = Math.min(
                transmitter.busyUntil() + answerTime(0) + roundTrip.allowance(0),
                leftAt + transmitter.longestDeferral());
        if (deferred > now) {
            timer.startAt(deferred);
            return;
        }
        phase = Phase.IDLE;
        unanswered = List.of();
        transmitter.release(this);
        onTimeout.run();
    }

    private long timeout() {
        return answerTime(airtime) + roundTrip.allowance(airtime);
    }

    /** Each digipeater sends the whole burst again, and then the answer. */
    private long answerTime(long burstAirtime) {
        Channel channel = transmitter.channel();
        long answer = channel.keyUpTime() + channel.airtime(route.headerLength() + TYPICAL_ANSWER);
        return answer + route.relays() * (channel.keyUpTime() + burstAirtime + answer);
    }
}

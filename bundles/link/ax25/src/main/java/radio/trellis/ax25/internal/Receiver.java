package radio.trellis.ax25.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;

/** The receiving half of a link: puts I frames in order, and tells the far station what is missing. */
final class Receiver {
    /** What is still accepted after the application has fallen behind, since the far station had already sent it. */
    private static final int OVERRUN = 16 * 1024;

    private final Link link;
    private final Scope scope;
    private final Budget budget;
    private final Timer ackTimer;
    private final AckPolicy ackPolicy;
    private final Modulo8Guard guard = new Modulo8Guard();
    private final Map<Integer, Piece> early = new HashMap<>();
    private final Set<Integer> requested = new HashSet<>();

    private int expected;

    /** The last N(R) sent. */
    private int acknowledged;

    private int overrun;

    private boolean finalOwed;
    private boolean replyOwed;
    private boolean outOfSequence;
    private boolean rejected;
    private boolean saidBusy;

    Receiver(Link link, Scope scope, Budget budget) {
        this.link = link;
        this.scope = scope;
        this.budget = budget;
        this.ackPolicy = new AckPolicy(link);
        this.ackTimer = scope.timer(this::burstEnded);
    }

    void information(Control control, Piece piece) {
        int offset = offsetOf(control.sent());
        if (requested.contains(control.sent())) {
            // Frames are repeated in the order asked for, so those before this one have been lost again.
            requested.removeIf(number -> offsetOf(number) <= offset);
        }

        if (offset == 0 && hasRoom()) {
            guard.sawNew(0);
            forget(expected);
            deliver(piece);
            drain();
        } else if (offset > 0 && offset < Terms.MAX_WINDOW) {
            // Quirk: the SDL has no such test, and there a duplicate draws SREJ for ever.
            outOfSequence = true;
            if (isSurelyEarly(offset)
                    && !budget.isSpent()
                    && hasRoom()
                    && early.putIfAbsent(control.sent(), piece) == null) {
                guard.sawNew(offset);
                budget.add(piece.bytes().length());
            }
        }
        if (control.pollFinal()) {
            ackPolicy.pollOnInformation();
            polled();
        } else {
            int window = link.terms().extended() ? link.terms().window() : mask();
            boolean windowFull = ((control.sent() - acknowledged) & mask()) == window - 1;
            ackTimer.startAt(scope.now() + ackPolicy.waitAfter(piece, windowFull));
        }
    }

    void polled() {
        if (ackTimer.isRunning()) {
            ackPolicy.pollInTime();
        }
        finalOwed = true;
        reply();
    }

    /** The application has caught up. */
    void resume() {
        if (!link.sessions().isBusy()) {
            overrun = 0;
            drain();
            if (saidBusy) {
                requested.clear();
                rejected = false;
                reply();
            }
        }
    }

    /** The N(R) for an I frame, which makes a plain acknowledgement needless. */
    int acknowledge() {
        if (!outOfSequence && !link.sessions().isBusy()) {
            ackTimer.cancel();
        }
        noteAcknowledged();
        return expected;
    }

    /** RR or RNR. */
    Control status(boolean pollFinal) {
        saidBusy = link.sessions().isBusy();
        noteAcknowledged();
        return Control.supervisory(saidBusy ? FrameType.RNR : FrameType.RR, pollFinal, expected);
    }

    /** Adds the reply that is owed, if one is. With {@code evenEarly}, also one that could have waited. */
    void write(Burst out, boolean evenEarly) {
        if (!replyOwed && !(evenEarly && ackTimer.isRunning())) {
            return;
        }
        boolean extended = link.terms().extended();
        Control status = status(finalOwed);
        if (!saidBusy && !early.isEmpty() && link.terms().recovery() != Recovery.REJ) {
            askForGaps(out, status);
        } else if (!saidBusy && outOfSequence && !rejected) {
            rejected = true;
            out.response(Control.supervisory(FrameType.REJ, finalOwed, expected).encode(extended), Bytes.EMPTY);
        } else {
            out.response(status.encode(extended), Bytes.EMPTY);
        }
        finalOwed = false;
        replyOwed = false;
        ackTimer.cancel();
        if (!requested.isEmpty() && !saidBusy && !evenEarly) {
            ackPolicy
                    .reminderWait(out.airtime())
                    .ifPresent(wait -> ackTimer.startAt(link.transmitter().clearAt() + wait));
        }
    }

    void close() {
        ackTimer.cancel();
        List.copyOf(early.keySet()).forEach(this::forget);
    }

    State save() {
        return State.part()
                .put("expected", expected)
                .put("acknowledged", acknowledged)
                .put("early", early.entrySet(), entry -> entry.getValue().save().put("number", entry.getKey()))
                .put("requested", requested, number -> State.part().put("number", number))
                .put("guard", guard.save())
                .put("overrun", overrun)
                .put("ackPolicy", ackPolicy.save())
                .put("finalOwed", finalOwed)
                .put("replyOwed", replyOwed)
                .put("outOfSequence", outOfSequence)
                .put("rejected", rejected)
                .put("saidBusy", saidBusy)
                .put("ackTimer", ackTimer);
    }

    void restore(State saved) {
        expected = saved.getInt("expected");
        acknowledged = saved.getInt("acknowledged");
        saved.getList("early").forEach(part -> early.put(part.getInt("number"), Piece.restore(part)));
        early.values().forEach(piece -> budget.add(piece.bytes().length()));
        saved.getList("requested").forEach(part -> requested.add(part.getInt("number")));
        guard.restore(saved.getInt("guard"));
        overrun = saved.getInt("overrun");
        ackPolicy.restore(saved.getPart("ackPolicy"));
        finalOwed = saved.getBoolean("finalOwed");
        outOfSequence = saved.getBoolean("outOfSequence");
        rejected = saved.getBoolean("rejected");
        saidBusy = saved.getBoolean("saidBusy");
        saved.restore("ackTimer", ackTimer);
        if (saved.getBoolean("replyOwed")) {
            reply();
        }
    }

    private void burstEnded() {
        if (ackPolicy.isReminding()) {
            requested.clear();
        }
        ackPolicy.noPollCame();
        reply();
    }

    private void reply() {
        replyOwed = true;
        link.transmitter().wantsToReply(link);
    }

    /** Quirk: the SDL asks for N(S), which has just come, and answers a poll with RR while gaps remain. */
    private void askForGaps(Burst out, Control status) {
        boolean extended = link.terms().extended();
        List<Integer> gaps = new ArrayList<>();
        int passed = 0;
        for (int number = expected; passed < early.size(); number = (number + 1) & mask()) {
            if (early.containsKey(number)) {
                passed++;
            } else if (requested.add(number) || finalOwed) {
                gaps.add(number);
            }
        }
        if (link.terms().recovery() == Recovery.MULTI_SREJ && !gaps.isEmpty()) {
            out.response(
                    reject(gaps.get(0), finalOwed), SelectiveReject.encode(gaps.subList(1, gaps.size()), extended));
        } else {
            for (int number : gaps) {
                if (out.frames().isEmpty() || out.room() >= 2 * out.airtimeOf(Bytes.EMPTY)) {
                    out.response(reject(number, finalOwed && number == expected), Bytes.EMPTY);
                } else {
                    requested.remove(number);
                }
            }
        }
        if (!finalOwed || gaps.isEmpty()) {
            out.response(status.encode(extended), Bytes.EMPTY);
        }
    }

    private Bytes reject(int number, boolean isFinal) {
        return Control.supervisory(FrameType.SREJ, isFinal, number)
                .encode(link.terms().extended());
    }

    private void drain() {
        while (hasRoom() && early.containsKey(expected)) {
            deliver(Objects.requireNonNull(forget(expected)));
        }
    }

    private void deliver(Piece piece) {
        requested.remove(expected);
        expected = (expected + 1) & mask();
        guard.advanced();
        outOfSequence = !early.isEmpty();
        rejected = false;
        boolean wasBusy = link.sessions().isBusy();
        int delivered = link.sessions().deliver(piece);
        overrun = wasBusy ? overrun + delivered : 0;
    }

    private @Nullable Piece forget(int number) {
        Piece piece = early.remove(number);
        budget.add(piece == null ? 0 : -piece.bytes().length());
        return piece;
    }

    private boolean hasRoom() {
        return overrun < OVERRUN || !link.sessions().isBusy();
    }

    private void noteAcknowledged() {
        acknowledged = expected;
        guard.acknowledged();
    }

    /** A version 2.0 station may cut its frames afresh when it repeats them, so nothing of its is kept. */
    private boolean isSurelyEarly(int offset) {
        return link.terms().extended() || (link.terms().recovery() != Recovery.REJ && guard.isNew(offset));
    }

    private int offsetOf(int number) {
        return (number - expected) & mask();
    }

    private int mask() {
        return link.terms().modulus() - 1;
    }
}

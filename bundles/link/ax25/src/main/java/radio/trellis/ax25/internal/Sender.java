package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.service.State;

/**
 * The sending half of a link. It works in rounds: a burst with a poll on its last frame, then the answer, which says
 * what the next burst must repeat.
 *
 * <pre>
 * I0 I1 I2 I3 I4(P) ---&gt;        I1 and I3 are lost
 *                   &lt;--- SREJ(F) 1, 3
 * I1 I3 I5 I6(P)    ---&gt;
 *                   &lt;--- RR(F) 7
 * </pre>
 */
final class Sender {
    /** A lone frame this short is repeated in place of a bare poll, which saves a round. */
    private static final int SHORT_FRAME = 64;

    /** A longer silence is a fade, which says nothing about how short frames fare. */
    private static final int TELLING_TRIES = 4;

    private static final double COMMON_LOSS = 0.1;
    private static final int LONGEST_ANSWER = 24;
    private static final long SETTLING_SLACK = Duration.ofMillis(20).toNanos();

    private final Link link;
    private final Enquiry enquiry;
    private final SendWindow window;
    private final Round round = new Round();

    private boolean peerBusy;
    private boolean pollWanted;
    private boolean barePoll;

    /** Quirk: Dire Wolf asks for each gap as it sees it, the first with F set, so its answer is worth waiting out. */
    private boolean answersPiecemeal;

    private Bytes lastAnswer = Bytes.EMPTY;
    private int fruitlessRounds;

    Sender(Link link) {
        this.link = link;
        this.enquiry = link.enquiry();
        this.window = new SendWindow(link.terms().modulus());
    }

    List<Piece> unacknowledged() {
        return window.slots().stream().map(slot -> slot.piece).toList();
    }

    boolean isIdle() {
        return window.slots().isEmpty();
    }

    boolean isPeerBusy() {
        return peerBusy;
    }

    /** How many bursts in a row were answered without one frame of them having arrived. */
    int fruitlessRounds() {
        return fruitlessRounds;
    }

    boolean isValid(Control control) {
        return window.indexOf(control.received()) <= window.slots().size();
    }

    void poll() {
        pollWanted = true;
    }

    boolean wantsTurn() {
        return pollWanted || (!peerBusy && (!isIdle() || link.sessions().hasOutput()));
    }

    boolean isBrief() {
        return pollWanted
                || (window.slots().size() <= 1 && link.sessions().queuedBytes() <= Terms.STANDARD_INFORMATION);
    }

    /** Adds what there is to send, ending in a poll. */
    void write(Burst out) {
        boolean extended = link.terms().extended();
        List<Integer> chosen = pollWanted ? repeatInPlaceOfPoll(out) : choose(out);
        // A multi-SREJ has a byte for each frame lost.
        out.expectInAnswer(window.slots().size() / 3);
        pollWanted = false;
        barePoll = chosen.isEmpty()
                || (enquiry.tries() == 0 && link.pacing().losses().favoursBarePolls());
        for (int i = 0; i < chosen.size(); i++) {
            Piece piece = window.slots().get(chosen.get(i)).piece;
            Control control = Control.information(
                    !barePoll && i == chosen.size() - 1,
                    window.numberAt(chosen.get(i)),
                    link.receiver().acknowledge());
            out.command(control.encode(extended).concat(Bytes.of(piece.pid())), piece.bytes());
        }
        if (barePoll || link.pacing().favoursTwoPolls()) {
            out.command(link.receiver().status(true).encode(extended), Bytes.EMPTY);
        }
    }

    void timedOut() {
        if (barePoll && enquiry.tries() <= TELLING_TRIES) {
            link.pacing().losses().poll(false);
        }
        pollWanted = true;
    }

    /** Takes in the N(R) of an I or supervisory frame, and what a supervisory frame asks for. */
    void received(Received frame) {
        FrameType type = frame.type();
        boolean isFinal = frame.isFinal() && type != FrameType.I;
        // Only an SREJ with F set acknowledges anything.
        boolean acknowledgedBurst = (type != FrameType.SREJ || isFinal)
                && acknowledge(frame.control().received());
        if (type != FrameType.I) {
            // What a busy station kept is not known, so it is asked.
            pollWanted |= peerBusy && type == FrameType.RR && !isIdle() && !enquiry.isPending();
            peerBusy = type == FrameType.RNR;
        }
        if (isFinal || type == FrameType.REJ || type == FrameType.SREJ || (isIdle() && round.frames > 0)) {
            answered(frame.control(), isFinal, type == FrameType.SREJ ? frame.rest() : Bytes.EMPTY, acknowledgedBurst);
        }
    }

    State save() {
        return State.part()
                .put("window", window.save())
                .put("round", round.save())
                .put("peerBusy", peerBusy)
                .put("pollWanted", pollWanted)
                .put("barePoll", barePoll)
                .put("answersPiecemeal", answersPiecemeal)
                .put("lastAnswer", lastAnswer)
                .put("fruitlessRounds", fruitlessRounds);
    }

    void restore(State saved) {
        window.restore(saved.getPart("window"));
        round.restore(saved.getPart("round"));
        peerBusy = saved.getBoolean("peerBusy");
        pollWanted = saved.getBoolean("pollWanted");
        barePoll = saved.getBoolean("barePoll");
        answersPiecemeal = saved.getBoolean("answersPiecemeal");
        lastAnswer = saved.getBytes("lastAnswer");
        fruitlessRounds = saved.getInt("fruitlessRounds");
    }

    private void answered(Control control, boolean isFinal, Bytes list, boolean acknowledgedBurst) {
        FrameType type = control.type();
        boolean selective = type == FrameType.SREJ;
        List<SendWindow.Slot> named = selective
                ? window.find(SelectiveReject.decode(
                        control.received(), list, link.terms().extended()))
                : List.of();
        round.heard |= named.stream().anyMatch(round::sentFirst);
        Bytes answer = Bytes.of(control.received(), selective ? 1 : 0).concat(list);
        boolean repeated = answer.equals(lastAnswer) && !acknowledgedBurst;
        // Where frames are often lost, the same answer at the right time is more likely news than an echo.
        boolean plausible = enquiry.isPending()
                && !isContested()
                && !enquiry.isTooSoon()
                && link.pacing().losses().rate() > COMMON_LOSS;
        if (repeated && isFinal && !plausible && enquiry.answeredAgain()) {
            return;
        }
        if (enquiry.isTooSoon() && !provesBurstOver(isFinal, repeated, acknowledgedBurst)) {
            // This left the far station before the burst reached it. To act on it would start a second round beside the
            // first.
            answersPiecemeal |= selective && !repeated;
            named.stream()
                    .filter(slot -> slot.round != round.number || !slot.resent)
                    .forEach(slot -> slot.wanted = true);
            return;
        }
        if (round.frames > 0 && !round.heard) {
            enquiry.distrustTiming();
        }
        lastAnswer = answer;
        boolean asked = enquiry.tries() > 0;
        named.forEach(slot -> slot.wanted = true);
        if (type == FrameType.REJ || (type == FrameType.RR && asked)) {
            // Quirk: Dire Wolf answers a poll on a frame that is in sequence with RR, whatever it holds beyond it.
            boolean restUnknown = type == FrameType.RR
                    && !barePoll
                    && !round.reachedEnd
                    && link.terms().recovery() != Recovery.REJ;
            window.slots().stream().limit(restUnknown ? 1 : Terms.MAX_WINDOW).forEach(slot -> slot.wanted = true);
        }
        answersPiecemeal |= selective && !isFinal;
        if (selective && answersPiecemeal) {
            long nextFrame = link.channel().airtime(link.route().headerLength() + LONGEST_ANSWER);
            link.transmitter().holdTurns(nextFrame + SETTLING_SLACK);
        }
        if (asked) {
            endRound(type, isFinal);
        }
    }

    /** The port's idea of airtime may be wrong, so what an answer shows counts for more than when it came. */
    private boolean provesBurstOver(boolean isFinal, boolean repeated, boolean acknowledgedBurst) {
        if (round.frames == 0) {
            return isFinal && (isIdle() || !repeated);
        }
        boolean fullDuplex = link.channel().fullDuplex();
        return isIdle()
                || (enquiry.isUnsent()
                        ? !fullDuplex && (round.heard || (acknowledgedBurst && !isContested()))
                        : round.heard);
    }

    /** Whether others are sending long frames, behind which polls wait, and so are answered a round late. */
    private boolean isContested() {
        return link.transmitter().occupancy().blindTime() > 0;
    }

    private List<Integer> repeatInPlaceOfPoll(Burst out) {
        boolean worthIt = (enquiry.tries() == 1
                        || (enquiry.tries() > 1
                                && link.transmitter()
                                        .isBusyWithOthers(link.route().remote())))
                && !peerBusy
                && window.slots().size() == 1
                && window.slots().get(0).piece.bytes().length() <= SHORT_FRAME
                && out.mayBeginWith(window.slots().get(0).piece.bytes());
        if (worthIt) {
            link.countResent();
        }
        return worthIt ? List.of(0) : List.of();
    }

    /** Picks the frames of a burst, as indexes into the window: those asked for again, then new ones. */
    private List<Integer> choose(Burst out) {
        List<SendWindow.Slot> slots = window.slots();
        List<Integer> chosen = new ArrayList<>();
        long room = (long) ((out.room() - out.airtimeOf(Bytes.EMPTY))
                / (1 + enquiry.roundTrip().stretch()));
        int most = link.pacing().window();
        int paclen = link.pacing().paclen();
        round.begin();
        for (int index = 0; chosen.size() < most; index++) {
            boolean fresh = index == slots.size();
            if (!fresh && !slots.get(index).wanted) {
                continue;
            }
            Piece piece = !fresh
                    ? slots.get(index).piece
                    : index < most ? link.sessions().peek(paclen) : null;
            long airtime = piece == null ? 0 : out.airtimeOf(piece.bytes());
            if (piece == null
                    || (chosen.isEmpty() ? !out.mayBeginWith(piece.bytes()) : round.airtime + airtime > room)) {
                break;
            }
            if (fresh) {
                slots.add(new SendWindow.Slot(link.sessions().take()));
            } else {
                link.countResent();
            }
            slots.get(index).sentIn(round.number, !fresh);
            round.add(piece, airtime);
            chosen.add(index);
        }
        round.reachedEnd = chosen.contains(slots.size() - 1);
        return chosen;
    }

    /** Returns whether a frame of the latest burst was among those acknowledged. */
    private boolean acknowledge(int number) {
        int before = round.acknowledged;
        for (int count = window.indexOf(number); count > 0; count--) {
            SendWindow.Slot slot = window.acknowledgeOne();
            round.acknowledged += slot.round == round.number ? 1 : 0;
            round.heard |= round.sentFirst(slot);
            link.sessions().acknowledged(slot.piece);
            // Quirk: the SDL resets the retry count only when all is acknowledged, so a busy link that works dies.
            enquiry.forgiveTries();
            fruitlessRounds = 0;
        }
        return round.acknowledged > before;
    }

    private void endRound(FrameType type, boolean isFinal) {
        Losses losses = link.pacing().losses();
        if (barePoll && enquiry.isPending()) {
            losses.poll(true);
        }
        boolean inTime = !enquiry.isTooSoon() || enquiry.roundTrip().isFasterThanConfigured();
        enquiry.answered(
                isFinal, round.heard || (inTime && (round.frames == 0 || round.acknowledged > 0 || !isContested())));
        pollWanted = false;
        if (round.frames > 0 && type != FrameType.RNR) {
            int lost = (int) window.slots().stream()
                    .filter(slot -> slot.wanted && slot.round == round.number)
                    .count();
            fruitlessRounds = lost == round.frames ? fruitlessRounds + 1 : 0;
            // Without SREJ, nothing is known of the frames after the first that was lost.
            boolean wentBack = link.terms().recovery() == Recovery.REJ && lost > 0;
            losses.burst(
                    wentBack ? round.acknowledged + 1 : round.frames,
                    wentBack ? 1 : lost,
                    (double) round.bytes / round.frames);
            link.transmitter().burstEnded(round.airtime, (double) lost / round.frames);
        }
        round.frames = 0;
    }
}

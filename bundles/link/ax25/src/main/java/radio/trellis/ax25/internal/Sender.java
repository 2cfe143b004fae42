package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Channel;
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
    /** A frame cannot be cut shorter once it is numbered, so an unknown channel is tried with few. */
    private static final int FIRST_BURST = 16;

    /** A lone frame this short is repeated in place of a bare poll, which saves a round. */
    private static final int SHORT_FRAME = 64;

    private static final int FRAME_OVERHEAD = 6;
    private static final int LONGEST_ANSWER = 24;
    private static final long SETTLING_SLACK = Duration.ofMillis(20).toNanos();

    private final Link link;
    private final Enquiry enquiry;
    private final FrameSizer sizer;
    private final SendWindow window;

    private boolean peerBusy;
    private boolean pollWanted;
    private boolean barePoll;

    /** Whether the far station answers a burst with several frames, which are worth waiting for. */
    private boolean answersPiecemeal;

    private Bytes lastAnswer = Bytes.EMPTY;
    private int burst;
    private int burstFrames;
    private int burstBytes;
    private int burstAcknowledged;
    private long burstAirtime;
    private int fruitlessRounds;

    Sender(Link link, Enquiry enquiry, FrameSizer sizer) {
        this.link = link;
        this.enquiry = enquiry;
        this.sizer = sizer;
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

    int paclen() {
        int most = link.terms().paclen(link.settings());
        Channel channel = link.channel();
        if (channel.isWire()) {
            return most;
        }
        int header = link.route().headerLength() + FRAME_OVERHEAD;
        double bytesPerNano = channel.bitrate() / 8e9;
        // Even one frame must fit in max-transmit.
        double fitting =
                (link.settings().maxTransmit().toNanos() - channel.keyUpTime()) * bytesPerNano / 1.2 - 2 * header;
        most = (int) Math.min(most, Math.max(FrameSizer.FLOOR, fitting));
        return link.settings().adaptivePaclen() ? sizer.paclen(most, header, turnaround() * bytesPerNano) : most;
    }

    int windowSize() {
        int most = Math.min(link.settings().window(), link.terms().window());
        Channel channel = link.channel();
        if (channel.isWire()) {
            return most;
        }
        most = sizer.isInformed() ? most : Math.min(most, FIRST_BURST);
        return link.terms().recovery() == Recovery.REJ
                ? sizer.goBackWindow(
                        most, turnaround() / channel.airtime(link.route().headerLength() + paclen()))
                : most;
    }

    /** Adds what there is to send, ending in a poll. */
    void write(Burst out) {
        boolean extended = link.terms().extended();
        List<Integer> chosen = pollWanted ? repeatInPlaceOfPoll() : choose(out);
        pollWanted = false;
        barePoll = chosen.isEmpty();
        if (barePoll) {
            out.command(link.receiver().status(true).encode(extended), Bytes.EMPTY);
        }
        for (int i = 0; i < chosen.size(); i++) {
            Piece piece = window.slots().get(chosen.get(i)).piece;
            Control control = Control.information(
                    i == chosen.size() - 1,
                    window.numberAt(chosen.get(i)),
                    link.receiver().acknowledge());
            out.command(control.encode(extended).concat(Bytes.of(piece.pid())), piece.bytes());
        }
    }

    void timedOut() {
        if (barePoll && enquiry.tries() <= 4) {
            // A longer silence is a fade, which says nothing about lengths.
            sizer.poll(false);
        }
        pollWanted = true;
    }

    /** Takes in the N(R) of an I or supervisory frame, and what a supervisory frame asks for. */
    void received(Control control, boolean isFinal, Bytes list) {
        FrameType type = control.type();
        // Only an SREJ with F set acknowledges anything.
        boolean heardBurst = (type != FrameType.SREJ || isFinal) && acknowledge(control.received());
        if (type == FrameType.RNR || type == FrameType.RR || type == FrameType.REJ || type == FrameType.SREJ) {
            pollWanted |= peerBusy && type == FrameType.RR && !isIdle() && !enquiry.isPending();
            peerBusy = type == FrameType.RNR;
        }
        boolean rejects = type == FrameType.REJ || type == FrameType.SREJ;
        if (!isFinal && !rejects && !(isIdle() && burstFrames > 0)) {
            return;
        }
        List<SendWindow.Slot> named = type == FrameType.SREJ ? named(control.received(), list) : List.of();
        heardBurst |= named.stream().anyMatch(slot -> slot.burst == burst && !slot.resent);
        Bytes answer =
                Bytes.of(control.received(), type == FrameType.SREJ ? 1 : 0).concat(list);
        boolean repeated = answer.equals(lastAnswer) && !heardBurst;
        if (repeated && isFinal && enquiry.answeredAgain()) {
            return;
        }
        if (enquiry.isUnsent()
                && !(heardBurst && (isIdle() || !link.channel().fullDuplex()))
                && !(barePoll && isFinal && isIdle())) {
            // This left the far station before the burst reached it.
            answersPiecemeal |= type == FrameType.SREJ && !repeated;
            named.stream().filter(slot -> slot.burst != burst || !slot.resent).forEach(slot -> slot.wanted = true);
            return;
        }
        lastAnswer = answer;
        boolean asked = enquiry.tries() > 0;
        named.forEach(slot -> slot.wanted = true);
        if (type == FrameType.REJ || (type == FrameType.RR && asked)) {
            window.slots().forEach(slot -> slot.wanted = true);
        }
        answersPiecemeal |= type == FrameType.SREJ && !isFinal;
        if (type == FrameType.SREJ && answersPiecemeal) {
            link.transmitter()
                    .holdTurns(link.channel().airtime(link.route().headerLength() + LONGEST_ANSWER) + SETTLING_SLACK);
        }
        if (asked) {
            endRound(type, isFinal);
        }
    }

    State save() {
        return State.part()
                .put("window", window.save())
                .put("peerBusy", peerBusy)
                .put("pollWanted", pollWanted)
                .put("barePoll", barePoll)
                .put("answersPiecemeal", answersPiecemeal)
                .put("lastAnswer", lastAnswer)
                .put("burst", burst)
                .put("burstFrames", burstFrames)
                .put("burstBytes", burstBytes)
                .put("burstAcknowledged", burstAcknowledged)
                .put("burstAirtime", burstAirtime)
                .put("fruitlessRounds", fruitlessRounds);
    }

    void restore(State saved) {
        window.restore(saved.getPart("window"));
        peerBusy = saved.getBoolean("peerBusy");
        pollWanted = saved.getBoolean("pollWanted");
        barePoll = saved.getBoolean("barePoll");
        answersPiecemeal = saved.getBoolean("answersPiecemeal");
        lastAnswer = saved.getBytes("lastAnswer");
        burst = saved.getInt("burst");
        burstFrames = saved.getInt("burstFrames");
        burstBytes = saved.getInt("burstBytes");
        burstAcknowledged = saved.getInt("burstAcknowledged");
        burstAirtime = saved.getLong("burstAirtime");
        fruitlessRounds = saved.getInt("fruitlessRounds");
    }

    private double turnaround() {
        return (double) link.channel().keyUpTime() + enquiry.usualWait();
    }

    private List<Integer> repeatInPlaceOfPoll() {
        boolean worthIt = enquiry.tries() == 1
                && !peerBusy
                && window.slots().size() == 1
                && window.slots().get(0).piece.bytes().length() <= SHORT_FRAME;
        if (worthIt) {
            link.countResent();
        }
        return worthIt ? List.of(0) : List.of();
    }

    /** Picks the frames of a burst, as indexes into the window: those asked for again, then new ones. */
    private List<Integer> choose(Burst out) {
        List<SendWindow.Slot> slots = window.slots();
        List<Integer> chosen = new ArrayList<>();
        long room = (long) (out.room() / (1 + enquiry.roundTrip().stretch()));
        int most = windowSize();
        int paclen = paclen();
        burst++;
        burstBytes = 0;
        burstAcknowledged = 0;
        burstAirtime = 0;
        for (int index = 0; chosen.size() < most; index++) {
            boolean fresh = index == slots.size();
            if (!fresh && !slots.get(index).wanted) {
                continue;
            }
            Piece piece = fresh ? (index < most ? link.sessions().peek(paclen) : null) : slots.get(index).piece;
            if (piece == null || (!chosen.isEmpty() && burstAirtime + out.airtimeOf(piece.bytes()) > room)) {
                break;
            }
            if (fresh) {
                slots.add(new SendWindow.Slot(link.sessions().take()));
            } else {
                link.countResent();
            }
            SendWindow.Slot slot = slots.get(index);
            slot.resent = !fresh;
            slot.wanted = false;
            slot.burst = burst;
            chosen.add(index);
            burstAirtime += out.airtimeOf(piece.bytes());
            burstBytes += piece.bytes().length();
        }
        burstFrames = chosen.size();
        return chosen;
    }

    /** Returns whether a frame of the latest burst was among those acknowledged. */
    private boolean acknowledge(int number) {
        int before = burstAcknowledged;
        for (int count = window.indexOf(number); count > 0; count--) {
            SendWindow.Slot slot = window.acknowledgeOne();
            burstAcknowledged += slot.burst == burst ? 1 : 0;
            link.sessions().acknowledged(slot.piece);
            // Quirk: the SDL resets the retry count only when all is acknowledged, so a busy link that works dies.
            enquiry.forgiveTries();
            fruitlessRounds = 0;
        }
        return burstAcknowledged > before;
    }

    private List<SendWindow.Slot> named(int first, Bytes list) {
        return SelectiveReject.decode(first, list, link.terms().extended()).stream()
                .map(window::indexOf)
                .filter(index -> index < window.slots().size())
                .map(window.slots()::get)
                .toList();
    }

    private void endRound(FrameType type, boolean isFinal) {
        if (barePoll && enquiry.isPending()) {
            sizer.poll(true);
        }
        enquiry.answered(isFinal);
        pollWanted = false;
        if (burstFrames > 0 && type != FrameType.RNR) {
            int lost = (int) window.slots().stream()
                    .filter(slot -> slot.wanted && slot.burst == burst)
                    .count();
            fruitlessRounds = lost == burstFrames ? fruitlessRounds + 1 : 0;
            double meanLength = (double) burstBytes / burstFrames;
            if (link.terms().recovery() == Recovery.REJ && lost > 0) {
                // Nothing is known of the frames after the first that was lost.
                sizer.burst(burstAcknowledged + 1, 1, meanLength);
            } else {
                sizer.burst(burstFrames, lost, meanLength);
            }
            link.transmitter().burstEnded(burstAirtime, (double) lost / burstFrames);
        }
        burstFrames = 0;
    }
}

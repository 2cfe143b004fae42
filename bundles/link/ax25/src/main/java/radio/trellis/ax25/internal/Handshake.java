package radio.trellis.ax25.internal;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.service.State;

/**
 * Sets a link up and takes it down: all that is said in unnumbered frames.
 *
 * <pre>
 * CALLING      SABME ---&gt;      on DM, FRMR or silence: SABM
 *                    &lt;--- UA
 * NEGOTIATING    XID ---&gt;      modulo 128 only; data or a time-out ends the wait
 *                    &lt;--- XID
 * CONNECTED    I, RR &lt;--&gt;
 * RELEASING     DISC ---&gt;
 *                    &lt;--- UA
 * </pre>
 */
final class Handshake {
    private static final int SABME_TRIES = 3;
    private static final int CROWDED_PATIENCE = 3;
    private static final int DOUBTFUL_TRIES = 6;
    private static final int XID_TRIES = 5;
    private static final int XID_TRIES_BEFORE_SABM = 2;

    private final Link link;
    private final Links links;
    private final Enquiry enquiry;
    private final Route route;

    private Phase phase;
    private int xidTriesLeft;

    /** Data crossed our XID, whose answer should come before that to the next burst. Not worth saving. */
    private boolean xidCrossed;

    /** Whether a call with the present modulus has gone out. */
    private boolean called;

    /** Until a numbered frame comes, the far station may not know that the link is up. */
    private boolean confirmed;

    /** The UA may have been a late answer to SABME, so the modulus must be checked before data is trusted. */
    private boolean modulusInDoubt;

    private boolean recalled;
    private boolean callerFellBack;

    /** A call of ours crossed the far station's, and its refusal is still to come. */
    private boolean refusalExpected;

    Handshake(Link link, Links links) {
        this.link = link;
        this.links = links;
        this.enquiry = link.enquiry();
        this.route = link.route();
        this.phase = link.isIncoming() ? Phase.CONNECTED : Phase.CALLING;
        planXidBeforeCall();
    }

    static Bytes poll(FrameType type) {
        return Control.unnumbered(type, true).encode(false);
    }

    Phase phase() {
        return phase;
    }

    /** Returns false if the link has ended without taking the frame, which is then for whatever follows it. */
    boolean received(Received frame) throws MalformedException {
        switch (frame.type()) {
            case SABM, SABME -> {
                return call(frame);
            }
            case UA -> accepted();
            case DM, FRMR -> refused(frame);
            case DISC -> disconnected(frame);
            case XID -> negotiate(frame);
            default -> throw new MalformedException("a control field is not one of AX.25");
        }
        return true;
    }

    /** Whether a numbered frame belongs to the link as it stands. */
    boolean admits(Received frame) {
        if (phase == Phase.RELEASING && frame.isPoll() && enquiry.tries() > 0 && !enquiry.isUnsent()) {
            answer(frame, FrameType.DM);
        }
        // Read at modulo 8, the second control byte of a modulo 128 frame is a stray byte, or a PID of 0 or 1.
        boolean otherModulus = modulusInDoubt
                && (frame.type() == FrameType.I
                        ? frame.rest().at(0) <= 1
                        : !frame.rest().isEmpty());
        if (otherModulus && phase == Phase.CONNECTED && !recalled && enquiry.tries() >= DOUBTFUL_TRIES / 2) {
            recall();
        }
        return (phase == Phase.CONNECTED || phase == Phase.NEGOTIATING) && !otherModulus;
    }

    /** A valid numbered frame has come. A caller that fell back may poll and then call again, with nothing lost. */
    void confirm(boolean movesData) {
        if (phase == Phase.NEGOTIATING) {
            xidCrossed = enquiry.isPending();
            enquiry.cancel();
            phase = Phase.CONNECTED;
        }
        confirmed |= movesData || !callerFellBack;
        refusalExpected = false;
        modulusInDoubt = false;
    }

    /** Adds the command that is due, if one is. An XID that got no answer goes again ahead of the next few bursts. */
    void write(Burst burst) {
        if (phase == Phase.RELEASING) {
            burst.command(poll(FrameType.DISC), Bytes.EMPTY);
        } else if (xidTriesLeft > 0 && (phase != Phase.CONNECTED || enquiry.tries() == 0)) {
            Bytes offer = Terms.offer(link.settings(), link.terms().extended()).encode(true);
            if (phase != Phase.CONNECTED || !xidCrossed) {
                xidTriesLeft--;
                burst.command(poll(FrameType.XID), offer);
            }
            xidCrossed = false;
            burst.expectInAnswer(link.route().headerLength() + offer.length());
        } else if (phase == Phase.CALLING) {
            called = true;
            burst.command(poll(link.terms().extended() ? FrameType.SABME : FrameType.SABM), Bytes.EMPTY);
        }
    }

    void timedOut() {
        int retries = link.settings().retries();
        if (phase == Phase.NEGOTIATING) {
            enquiry.cancel();
            phase = Phase.CONNECTED;
        } else if (phase == Phase.CALLING
                && link.terms().extended()
                && enquiry.tries() >= Math.min(SABME_TRIES, retries - 1)) {
            modulusInDoubt = true;
            link.renumber(false);
        } else if (phase == Phase.CONNECTED && modulusInDoubt && !recalled && enquiry.tries() >= DOUBTFUL_TRIES) {
            recall();
        } else if (phase == Phase.CALLING && !called && xidTriesLeft == 0) {
            enquiry.cancel();
        } else if (enquiry.tries()
                >= retries * (link.transmitter().isBusyWithOthers(route.remote()) ? CROWDED_PATIENCE : 1)) {
            giveUp();
        } else if (phase == Phase.CONNECTED) {
            link.sender().timedOut();
        }
    }

    void release() {
        if (phase == Phase.CALLING) {
            if (called) {
                link.transmitter().notice(route.command(poll(FrameType.DISC)));
            }
            end(CloseReason.NORMAL);
        } else if (phase != Phase.RELEASING && phase != Phase.ENDED) {
            phase = Phase.RELEASING;
            enquiry.cancel();
            link.transmitter().wantsToReply(link);
        }
    }

    void end(CloseReason reason) {
        if (phase != Phase.ENDED) {
            phase = Phase.ENDED;
            link.dismantle(reason, confirmed);
        }
    }

    CloseReason reset(String what) {
        links.count("links reset");
        return CloseReason.reset(route.remote() + " " + what + ", so data may have been lost");
    }

    State save() {
        return State.part()
                .put("phase", phase.name())
                .put("xidTriesLeft", xidTriesLeft)
                .put("called", called)
                .put("confirmed", confirmed)
                .put("modulusInDoubt", modulusInDoubt)
                .put("recalled", recalled)
                .put("callerFellBack", callerFellBack)
                .put("refusalExpected", refusalExpected);
    }

    void restore(State saved) {
        phase = Phase.valueOf(saved.getString("phase"));
        xidTriesLeft = saved.getInt("xidTriesLeft");
        called = saved.getBoolean("called");
        confirmed = saved.getBoolean("confirmed");
        modulusInDoubt = saved.getBoolean("modulusInDoubt");
        recalled = saved.getBoolean("recalled");
        callerFellBack = saved.getBoolean("callerFellBack");
        refusalExpected = saved.getBoolean("refusalExpected");
    }

    /** Quirk: LinBPQ agrees to compression only by XID before SABM. On a live link XID ends its user's session. */
    private void planXidBeforeCall() {
        boolean worthAsking = phase == Phase.CALLING
                && !link.terms().extended()
                && link.settings().compress()
                && link.settings().allowsV22(route.remote());
        xidTriesLeft = worthAsking ? XID_TRIES_BEFORE_SABM : 0;
    }

    private boolean call(Received frame) {
        boolean extended = frame.type() == FrameType.SABME;
        boolean changesModulus = extended != link.terms().extended();
        if (phase == Phase.RELEASING || confirmed) {
            end(phase == Phase.RELEASING ? CloseReason.NORMAL : reset("started the link afresh"));
            return false;
        }
        if (extended
                && changesModulus
                && (!link.isIncoming() || !link.settings().allowsV22(route.remote()))) {
            // The calls crossed, and the far station comes down to modulo 8 when it hears ours.
            return true;
        }
        // Either the calls crossed or our UA was lost. Nothing has been acknowledged, so nothing is lost by going on.
        answer(frame, FrameType.UA);
        refusalExpected |= phase == Phase.CALLING && changesModulus && called;
        if (changesModulus) {
            callerFellBack = link.isIncoming();
            link.renumber(extended);
        }
        if (phase == Phase.CALLING || changesModulus) {
            connect();
        } else if (phase == Phase.CONNECTED && !link.sender().isIdle()) {
            enquiry.cancel();
            link.sender().poll();
        }
        return true;
    }

    private void accepted() {
        if (phase == Phase.CALLING && called) {
            link.pacing().losses().poll(enquiry.tries() == 1);
            enquiry.answered();
            links.stations().connected(route, link.terms().extended(), modulusInDoubt, links.now());
            connect();
        } else if (phase == Phase.RELEASING && enquiry.tries() > 0) {
            enquiry.answered();
            end(CloseReason.NORMAL);
        } else {
            // Quirk: the SDL resets the link here, but this is only the answer to a call that was repeated too soon.
            enquiry.answeredAgain();
        }
    }

    /** The UA answered SABME after all, and the SABM was lost. */
    private void recall() {
        recalled = true;
        phase = Phase.CALLING;
        enquiry.cancel();
    }

    private void connect() {
        enquiry.cancel();
        boolean extended = link.terms().extended();
        phase = extended ? Phase.NEGOTIATING : Phase.CONNECTED;
        xidTriesLeft = extended ? XID_TRIES : 0;
        if (modulusInDoubt) {
            link.sender().poll();
        }
    }

    private void refused(Received frame) {
        boolean frmr = frame.type() == FrameType.FRMR;
        if (phase == Phase.CALLING) {
            callRefused(frame);
        } else if (phase == Phase.RELEASING) {
            end(CloseReason.NORMAL);
        } else if (refusalExpected || (frmr && frame.rejects(FrameType.SABME))) {
            refusalExpected = false;
        } else if (frmr && (phase == Phase.NEGOTIATING || frame.rejects(FrameType.XID))) {
            endNegotiation();
        } else if (frmr) {
            link.disconnect(reset("rejected a frame (FRMR)"));
        } else {
            end(reset("no longer knows the link"));
        }
    }

    private void callRefused(Received frame) {
        if (link.terms().extended()) {
            // Quirk: the SDL takes DM as a refusal and answers FRMR with SABME again. Both mean version 2.0.
            enquiry.answered();
            called = false;
            link.renumber(false);
            planXidBeforeCall();

        } else if (!called && enquiry.tries() > 0 && !frame.rejects(FrameType.SABME)) {
            endNegotiation();
        } else if (called && frame.type() == FrameType.DM && !enquiry.answeredAgain()) {
            end(CloseReason.refused(route.remote() + " is busy"));
        }
    }

    private void disconnected(Received frame) {
        answer(frame, phase == Phase.CALLING ? FrameType.DM : FrameType.UA);
        if (phase != Phase.CALLING) {
            end(CloseReason.NORMAL);
        }
    }

    private void negotiate(Received frame) throws MalformedException {
        if (!link.settings().allowsV22(route.remote())) {
            return;
        }
        Xid theirs = Xid.decode(frame.rest(), link.terms().extended());
        link.agree(link.terms().agree(theirs, link.settings()));
        if (frame.command()) {
            Xid ours = link.terms().answer(theirs, link.settings());
            link.transmitter().notice(route.response(frame.answer(FrameType.XID, ours.encode(false))));
        } else {
            endNegotiation();
        }
    }

    private void endNegotiation() {
        xidTriesLeft = 0;
        if (phase == Phase.NEGOTIATING || (phase == Phase.CALLING && !called)) {
            link.pacing().losses().poll(true);
            enquiry.answered();
            phase = phase == Phase.NEGOTIATING ? Phase.CONNECTED : phase;
        }
    }

    private void giveUp() {
        if (phase == Phase.CONNECTED) {
            links.count("links lost");
            link.transmitter()
                    .notice(route.response(
                            Control.unnumbered(FrameType.DM, false).encode(false)));
        }
        String problem = phase == Phase.CALLING ? " does not answer" : " has stopped answering";
        end(phase == Phase.RELEASING ? CloseReason.NORMAL : CloseReason.timedOut(route.remote() + problem));
    }

    private void answer(Received frame, FrameType type) {
        link.transmitter().notice(route.response(frame.answer(type, Bytes.EMPTY)));
    }
}

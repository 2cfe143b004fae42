package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Channel;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;

/**
 * The life of one link. Data is left to {@link Sender} and {@link Receiver}.
 *
 * <pre>
 * CALLING      SABME ---&gt;      on DM, FRMR or silence: SABM
 *                    &lt;--- UA
 * NEGOTIATING    XID ---&gt;      modulo 128 only; data ends the wait
 *                    &lt;--- XID
 * CONNECTED    I, RR &lt;--&gt;
 * RELEASING     DISC ---&gt;
 *                    &lt;--- UA
 * </pre>
 */
final class Link {
    private static final int SABME_TRIES = 3;
    private static final int XID_TRIES = 5;
    private static final int MAX_BAD_FRAMES = 4;
    private static final int FRUITLESS_ROUNDS_PER_RETRY = 10;
    private static final Duration BUSY_POLL = Duration.ofSeconds(10);

    enum Phase {
        CALLING,
        NEGOTIATING,
        CONNECTED,
        RELEASING,
        ENDED
    }

    private final Links links;
    private final Route route;
    private final boolean incoming;
    private final LinkSettings settings;
    private final Transmitter transmitter;
    private final Enquiry enquiry;
    private final Timer idleTimer;
    private final Sessions sessions;
    private final Traffic traffic;
    private final FrameSizer sizer = new FrameSizer();

    private Phase phase;
    private Terms terms;
    private Sender sender;
    private Receiver receiver;
    private int xidTriesLeft;
    private int badFrames;
    private int callsMade;
    private long heardAt;

    /** Until a numbered frame comes, the far station may not know that the link is up. */
    private boolean confirmed;

    /** The UA may have been a late answer to SABME, so the modulus must be checked before data is trusted. */
    private boolean modulusInDoubt;

    /** A call of ours crossed the far station's, and its refusal is still to come. */
    private boolean refusalExpected;

    Link(Links links, Transmitter transmitter, Route route, Terms terms, boolean incoming) {
        this.links = links;
        this.transmitter = transmitter;
        this.route = route;
        this.terms = terms;
        this.incoming = incoming;
        this.phase = incoming ? Phase.CONNECTED : Phase.CALLING;
        this.settings = links.settings(route.port());
        this.heardAt = links.now();
        this.traffic = new Traffic(heardAt);
        this.enquiry = new Enquiry(links.scope(), transmitter, route, this::timedOut);
        this.idleTimer = links.scope().timer(this::idle);
        this.sessions = new Sessions(this, links);
        this.sender = new Sender(this, enquiry, sizer);
        this.receiver = new Receiver(this, links.scope(), links.budget());
    }

    Route route() {
        return route;
    }

    Phase phase() {
        return phase;
    }

    Terms terms() {
        return terms;
    }

    LinkSettings settings() {
        return settings;
    }

    Channel channel() {
        return transmitter.channel();
    }

    Transmitter transmitter() {
        return transmitter;
    }

    Sessions sessions() {
        return sessions;
    }

    Sender sender() {
        return sender;
    }

    Receiver receiver() {
        return receiver;
    }

    Enquiry enquiry() {
        return enquiry;
    }

    Traffic traffic() {
        return traffic;
    }

    boolean isIncoming() {
        return incoming;
    }

    void countResent() {
        traffic.resent++;
        links.count("frames resent");
    }

    /** Returns false if the link has ended without taking the frame, which is then for whatever follows it. */
    boolean received(Received frame) throws MalformedException {
        heardAt = links.now();
        switch (frame.type()) {
            case SABM, SABME -> {
                if (!called(frame)) {
                    return false;
                }
            }
            case UA -> accepted();
            case DM, FRMR -> refused(frame.type());
            case DISC -> disconnected(frame);
            case XID -> negotiate(frame);
            case I, RR, RNR, REJ, SREJ -> numbered(frame);
            default -> throw new MalformedException("a control field is not one of AX.25");
        }
        update();
        return true;
    }

    /** Does whatever the state now calls for. Every event ends with this. */
    void update() {
        if (phase == Phase.ENDED) {
            return;
        }
        if (phase == Phase.CONNECTED) {
            sessions.establish();
            receiver.resume();
        }
        if (!sessions.update(sender.paclen()) && phase != Phase.RELEASING) {
            release();
        }
        if (wantsTurn()) {
            transmitter.wantsTurn(this);
        }
        // Quirk: the SDL stops T3 on connecting, so a dead link stays for ever.
        if (phase == Phase.CONNECTED && (!idleTimer.isRunning() || isHeldOff())) {
            idleTimer.startAt(heardAt + idleTime());
        }
    }

    boolean isBrief() {
        return phase != Phase.CONNECTED || sender.isBrief();
    }

    void reply(Burst burst) {
        if (phase == Phase.RELEASING && enquiry.tries() == 0) {
            takeTurn(burst);
        } else if (phase != Phase.RELEASING) {
            receiver.write(burst, false);
            if (!burst.frames().isEmpty()) {
                transmitter.send(burst.frames(), () -> {});
            }
        }
    }

    void takeTurn(Burst burst) {
        if (!wantsTurn()) {
            return;
        }
        if (phase == Phase.CALLING) {
            callsMade++;
            burst.command(poll(terms.extended() ? FrameType.SABME : FrameType.SABM), Bytes.EMPTY);
        } else if (phase == Phase.RELEASING) {
            receiver.write(burst, true);
            burst.command(poll(FrameType.DISC), Bytes.EMPTY);
        } else {
            if (xidTriesLeft > 0 && enquiry.tries() == 0) {
                xidTriesLeft--;
                burst.command(
                        poll(FrameType.XID),
                        Terms.offer(settings, terms.extended()).encode(true));
            }
            if (phase == Phase.CONNECTED) {
                sender.write(burst);
            }
        }
        transmitter.reserve(enquiry, Long.MAX_VALUE);
        enquiry.ask(burst);
        update();
    }

    /** Tells the applications now, and the far station as soon as can be. */
    void disconnect(CloseReason reason) {
        if (phase != Phase.ENDED) {
            sessions.closeAll(reason, List.of());
            if (phase != Phase.RELEASING) {
                release();
            }
        }
    }

    /** Data from the far station cannot be passed on whole, and a gap is never hidden. */
    void fail(MalformedException cause) {
        links.badInput(route, cause);
        disconnect(CloseReason.failed(route.remote() + " broke the protocol: " + cause.getMessage()));
    }

    void end(CloseReason reason) {
        if (phase != Phase.ENDED) {
            if (confirmed) {
                links.stations().learnt(route, enquiry.roundTrip().save(), sizer.save());
            }
            phase = Phase.ENDED;
            enquiry.cancel();
            idleTimer.cancel();
            receiver.close();
            transmitter.forget(this);
            sessions.closeAll(reason, sender.unacknowledged());
            links.remove(this);
        }
    }

    /** Starts from what an earlier link to the station found out. */
    void recall(State roundTrip, State losses) {
        enquiry.roundTrip().restore(roundTrip);
        sizer.restore(losses);
    }

    /** The frame that ends the link if nobody is left to look after it. */
    Bytes farewell() {
        return route.command(poll(FrameType.DISC));
    }

    State save() {
        return State.part()
                .put("route", route.save())
                .put("terms", terms.save())
                .put("incoming", incoming)
                .put("phase", phase.name())
                .put("xidTriesLeft", xidTriesLeft)
                .put("callsMade", callsMade)
                .put("heardAt", heardAt)
                .put("confirmed", confirmed)
                .put("modulusInDoubt", modulusInDoubt)
                .put("refusalExpected", refusalExpected)
                .put("enquiry", enquiry.save())
                .put("sizer", sizer.save())
                .put("traffic", traffic.save())
                .put("sessions", sessions.save())
                .put("sender", sender.save())
                .put("receiver", receiver.save());
    }

    void restore(State saved) {
        phase = Phase.valueOf(saved.getString("phase"));
        xidTriesLeft = saved.getInt("xidTriesLeft");
        callsMade = saved.getInt("callsMade");
        heardAt = saved.getLong("heardAt");
        confirmed = saved.getBoolean("confirmed");
        modulusInDoubt = saved.getBoolean("modulusInDoubt");
        refusalExpected = saved.getBoolean("refusalExpected");
        enquiry.restore(saved.getPart("enquiry"));
        sizer.restore(saved.getPart("sizer"));
        traffic.restore(saved.getPart("traffic"));
        sessions.restore(saved.getPart("sessions"));
        sender.restore(saved.getPart("sender"));
        sender.unacknowledged().forEach(sessions::hold);
        receiver.restore(saved.getPart("receiver"));
    }

    private boolean wantsTurn() {
        return phase != Phase.ENDED && !enquiry.isPending() && (phase != Phase.CONNECTED || sender.wantsTurn());
    }

    private boolean called(Received frame) {
        boolean extended = frame.type() == FrameType.SABME;
        if (phase == Phase.RELEASING || confirmed) {
            end(phase == Phase.RELEASING ? CloseReason.NORMAL : reset("started the link afresh"));
            return false;
        }
        if (extended && !terms.extended() && (!incoming || !settings.allowsV22(route.remote()))) {
            // The calls crossed, and the far station comes down to modulo 8 when it hears ours.
            return true;
        }
        // Either the calls crossed or our UA was lost. Nothing has been acknowledged, so nothing is lost by going on.
        transmitter.notice(route.response(frame.answer(FrameType.UA, Bytes.EMPTY)));
        refusalExpected |= phase == Phase.CALLING && extended != terms.extended() && callsMade > 0;
        if (extended != terms.extended()) {
            renumber(extended);
        }
        if (phase == Phase.CALLING) {
            connect();
        } else if (phase == Phase.CONNECTED && !sender.isIdle()) {
            enquiry.cancel();
            sender.poll();
        }
        return true;
    }

    private void accepted() {
        if (phase == Phase.CALLING && callsMade > 0) {
            enquiry.answered(true);
            links.stations().connected(route, terms.extended(), modulusInDoubt, links.now());
            connect();
        } else if (phase == Phase.RELEASING && enquiry.tries() > 0) {
            enquiry.answered(true);
            end(CloseReason.NORMAL);
        } else {
            // Quirk: the SDL resets the link here, but this is only the answer to a call that was repeated too soon.
            enquiry.answeredAgain();
        }
    }

    private void connect() {
        enquiry.cancel();
        phase = terms.extended() ? Phase.NEGOTIATING : Phase.CONNECTED;
        xidTriesLeft = terms.extended() ? XID_TRIES : 0;
        if (modulusInDoubt) {
            sender.poll();
        }
    }

    private void refused(FrameType type) {
        if (phase == Phase.CALLING && terms.extended()) {
            // Quirk: the SDL takes DM as a refusal and answers FRMR with SABME again. Both mean version 2.0.
            enquiry.answered(true);
            callsMade = 0;
            renumber(false);
        } else if (phase == Phase.CALLING) {
            // FRMR, or a DM before SABM can have been heard, is one more answer to SABME.
            if (type == FrameType.DM && callsMade > 0 && !enquiry.answeredAgain()) {
                end(CloseReason.refused(route.remote() + " is busy"));
            }
        } else if (phase == Phase.RELEASING) {
            end(CloseReason.NORMAL);
        } else if (refusalExpected) {
            refusalExpected = false;
        } else if (type == FrameType.FRMR && xidTriesLeft > 0 && phase == Phase.NEGOTIATING) {
            endNegotiation();
        } else if (type == FrameType.FRMR) {
            disconnect(reset("rejected a frame (FRMR)"));
        } else {
            end(reset("no longer knows the link"));
        }
    }

    private void disconnected(Received frame) {
        transmitter.notice(
                route.response(frame.answer(phase == Phase.CALLING ? FrameType.DM : FrameType.UA, Bytes.EMPTY)));
        if (phase != Phase.CALLING) {
            end(CloseReason.NORMAL);
        }
    }

    private void negotiate(Received frame) throws MalformedException {
        Xid theirs = Xid.decode(frame.rest(), terms.extended());
        terms = terms.agree(theirs, settings);
        if (frame.command()) {
            transmitter.notice(route.response(
                    frame.answer(FrameType.XID, terms.answer(theirs).encode(false))));
        } else {
            endNegotiation();
        }
    }

    private void endNegotiation() {
        xidTriesLeft = 0;
        if (phase == Phase.NEGOTIATING) {
            enquiry.answered(true);
            phase = Phase.CONNECTED;
        }
    }

    private void numbered(Received frame) {
        if (phase == Phase.RELEASING && frame.isPoll() && enquiry.tries() > 0 && !enquiry.isUnsent()) {
            transmitter.notice(route.response(frame.answer(FrameType.DM, Bytes.EMPTY)));
        }
        if (phase == Phase.CALLING || phase == Phase.RELEASING || isOfOtherModulus(frame)) {
            return;
        }
        if (!sender.isValid(frame.control())) {
            MalformedException problem = new MalformedException("it acknowledged a frame that was never sent");
            links.badInput(route, problem);
            if (++badFrames == MAX_BAD_FRAMES) {
                disconnect(reset("has lost count of the frames"));
            }
            return;
        }
        if (phase == Phase.NEGOTIATING) {
            enquiry.cancel();
            phase = Phase.CONNECTED;
            sessions.establish();
        }
        badFrames = 0;
        confirmed = true;
        refusalExpected = false;
        modulusInDoubt = false;
        boolean information = frame.type() == FrameType.I;
        sender.received(
                frame.control(),
                frame.isFinal() && !information,
                frame.type() == FrameType.SREJ ? frame.rest() : Bytes.EMPTY);
        if (information) {
            receiver.information(
                    frame.control(), new Piece(frame.rest().at(0), frame.rest().slice(1), 0), links.now());
        } else if (frame.isPoll()) {
            receiver.polled();
        }
        if (sender.fruitlessRounds() > FRUITLESS_ROUNDS_PER_RETRY * settings.retries()) {
            disconnect(CloseReason.timedOut(route.remote() + " answers polls but receives no data"));
        }
    }

    /** Read at modulo 8, the second control byte of a modulo 128 frame is a stray byte or a PID of 0 or 1. */
    private boolean isOfOtherModulus(Received frame) {
        return modulusInDoubt
                && (frame.type() == FrameType.I
                        ? frame.rest().at(0) <= 1
                        : !frame.rest().isEmpty());
    }

    private void timedOut() {
        links.count("time-outs");
        int tries = enquiry.tries();
        if (phase == Phase.NEGOTIATING) {
            enquiry.cancel();
            phase = Phase.CONNECTED;
        } else if (phase == Phase.CALLING
                && terms.extended()
                && tries >= Math.min(SABME_TRIES, settings.retries() - 1)) {
            modulusInDoubt = true;
            renumber(false);
        } else if (tries >= settings.retries()) {
            giveUp();
        } else if (phase == Phase.CONNECTED) {
            sender.timedOut();
        }
        update();
    }

    private void giveUp() {
        if (phase == Phase.CONNECTED) {
            links.count("links lost");
            transmitter.notice(
                    route.response(Control.unnumbered(FrameType.DM, false).encode(false)));
        }
        end(
                phase == Phase.RELEASING
                        ? CloseReason.NORMAL
                        : CloseReason.timedOut(route.remote()
                                + (phase == Phase.CALLING ? " does not answer" : " has stopped answering")));
    }

    private void idle() {
        if (phase == Phase.CONNECTED && !enquiry.isPending() && links.now() >= heardAt + idleTime()) {
            sender.poll();
        }
        heardAt = links.now() >= heardAt + idleTime() ? links.now() : heardAt;
        update();
    }

    private boolean isHeldOff() {
        return sender.isPeerBusy() && (!sender.isIdle() || sessions.hasOutput());
    }

    private long idleTime() {
        return (isHeldOff() ? BUSY_POLL : settings.keepalive()).toNanos();
    }

    private void release() {
        if (phase == Phase.CALLING) {
            if (callsMade > 0) {
                transmitter.notice(farewell());
            }
            end(CloseReason.NORMAL);
        } else {
            phase = Phase.RELEASING;
            enquiry.cancel();
            transmitter.wantsToReply(this);
        }
    }

    /** Changes the modulus, before anything has been acknowledged. */
    private void renumber(boolean extended) {
        sessions.takeBack(sender.unacknowledged());
        receiver.close();
        terms = Terms.assumed(extended);
        xidTriesLeft = 0;
        sender = new Sender(this, enquiry, sizer);
        receiver = new Receiver(this, links.scope(), links.budget());
        if (phase != Phase.CALLING) {
            enquiry.cancel();
            phase = Phase.CONNECTED;
        }
    }

    private CloseReason reset(String what) {
        links.count("links reset");
        return CloseReason.reset(route.remote() + " " + what + ", so data may have been lost");
    }

    private static Bytes poll(FrameType type) {
        return Control.unnumbered(type, true).encode(false);
    }
}

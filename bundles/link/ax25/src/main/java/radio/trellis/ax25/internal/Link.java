package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.List;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Channel;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;

/** One link between two stations. It holds the parts together, and passes each event to the one that it concerns. */
final class Link {
    private static final int MAX_BAD_FRAMES = 4;
    private static final int FRUITLESS_ROUNDS_PER_RETRY = 10;
    private static final Duration BUSY_POLL = Duration.ofSeconds(10);

    private final Links links;
    private final Route route;
    private final boolean incoming;
    private final LinkSettings settings;
    private final Transmitter transmitter;
    private final Enquiry enquiry;
    private final Timer idleTimer;
    private final Sessions sessions;
    private final Traffic traffic;
    private final Pacing pacing;
    private final Handshake handshake;

    private Terms terms;
    private Sender sender;
    private Receiver receiver;
    private int badFrames;
    private long activeAt;

    Link(Links links, Transmitter transmitter, Route route, Terms terms, boolean incoming) {
        this.links = links;
        this.transmitter = transmitter;
        this.route = route;
        this.terms = terms;
        this.incoming = incoming;
        this.settings = links.settings(route.port());
        this.activeAt = links.now();
        this.traffic = new Traffic(activeAt);
        this.enquiry = new Enquiry(links.scope(), transmitter, route, settings.retries(), this::timedOut);
        this.idleTimer = links.scope().timer(this::idle);
        this.sessions = new Sessions(this, links);
        this.pacing = new Pacing(this);
        this.sender = new Sender(this);
        this.receiver = new Receiver(this, links.scope(), links.budget());
        this.handshake = new Handshake(this, links);
    }

    Route route() {
        return route;
    }

    Phase phase() {
        return handshake.phase();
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

    Pacing pacing() {
        return pacing;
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
        activeAt = links.now();
        boolean taken = !frame.type().isUnnumbered() || handshake.received(frame);
        if (!frame.type().isUnnumbered() && handshake.admits(frame)) {
            numbered(frame);
        }
        update();
        return taken;
    }

    /** Does whatever the state now calls for. Every event ends with this. */
    void update() {
        if (phase() == Phase.CONNECTED) {
            sessions.establish();
            receiver.resume();
        }
        if (phase() != Phase.ENDED && !sessions.update(pacing.paclen())) {
            handshake.release();
        }
        if (wantsTurn()) {
            transmitter.wantsTurn(this);
        }
        // Quirk: the SDL stops T3 on connecting, so a dead link stays for ever.
        if (phase() == Phase.CONNECTED && (!idleTimer.isRunning() || isHeldOff())) {
            idleTimer.startAt(activeAt + idleTime());
        }
    }

    boolean isBrief() {
        return phase() != Phase.CONNECTED || sender.isBrief();
    }

    /** Sends what must not wait for a turn: an acknowledgement, or the first DISC. */
    void reply(Burst burst) {
        if (phase() == Phase.RELEASING && enquiry.tries() == 0) {
            receiver.write(burst, true);
            takeTurn(burst);
        } else if (phase() != Phase.RELEASING) {
            receiver.write(burst, false);
            if (!burst.frames().isEmpty()) {
                transmitter.send(burst.frames(), () -> {});
            }
        }
    }

    void takeTurn(Burst burst) {
        if (wantsTurn()) {
            handshake.write(burst);
            if (phase() == Phase.CONNECTED) {
                sender.write(burst);
            }
            enquiry.ask(burst, terms.extended());
            update();
        }
    }

    void agree(Terms agreed) {
        terms = agreed;
        sessions.checkQueued();
    }

    /** Changes the modulus, before anything has been acknowledged. */
    void renumber(boolean extended) {
        sessions.takeBack(sender.unacknowledged());
        receiver.close();
        terms = Terms.assumed(extended);
        sender = new Sender(this);
        receiver = new Receiver(this, links.scope(), links.budget());
    }

    /** Tells the applications now, and the far station as soon as can be. */
    void disconnect(CloseReason reason) {
        sessions.closeAll(reason, List.of());
        handshake.release();
    }

    /** Ends the link with no word to the far station. */
    void end(CloseReason reason) {
        handshake.end(reason);
    }

    /** To keep to the old path would shut out a station that changed it because it heard no answer. */
    void endForAnotherPath() {
        end(CloseReason.reset(route.remote() + " called again by another path, so data may have been lost"));
    }

    void dismantle(CloseReason reason, boolean wasUsed) {
        if (wasUsed) {
            links.stations()
                    .learnt(route, enquiry.roundTrip().save(), pacing.losses().save());
        }
        enquiry.cancel();
        idleTimer.cancel();
        receiver.close();
        transmitter.forget(this);
        sessions.closeAll(reason, sender.unacknowledged());
        links.remove(this);
    }

    State save() {
        return State.part()
                .put("route", route.save())
                .put("terms", terms.save())
                .put("incoming", incoming)
                .put("activeAt", activeAt)
                .put("handshake", handshake.save())
                .put("enquiry", enquiry.save())
                .put("losses", pacing.losses().save())
                .put("traffic", traffic.save())
                .put("sessions", sessions.save())
                .put("sender", sender.save())
                .put("receiver", receiver.save());
    }

    void restore(State saved) {
        activeAt = saved.getLong("activeAt");
        handshake.restore(saved.getPart("handshake"));
        enquiry.restore(saved.getPart("enquiry"));
        pacing.losses().restore(saved.getPart("losses"));
        traffic.restore(saved.getPart("traffic"));
        sessions.restore(saved.getPart("sessions"));
        sender.restore(saved.getPart("sender"));
        sender.unacknowledged().forEach(sessions::hold);
        receiver.restore(saved.getPart("receiver"));
    }

    private boolean wantsTurn() {
        return phase() != Phase.ENDED && !enquiry.isPending() && (phase() != Phase.CONNECTED || sender.wantsTurn());
    }

    private void numbered(Received frame) {
        Control control = frame.control();
        if (!sender.isValid(control)) {
            // One such frame may be a stale copy that took a longer way.
            links.badInput(route, new MalformedException("it acknowledged a frame that was never sent"));
            if (++badFrames == MAX_BAD_FRAMES) {
                disconnect(handshake.reset("has lost count of the frames"));
            }
            return;
        }
        badFrames = 0;
        handshake.confirm(control.type() == FrameType.I || control.received() != 0);
        sessions.establish();
        sender.received(frame);
        if (control.type() == FrameType.I) {
            receiver.information(
                    control, new Piece(frame.rest().at(0), frame.rest().slice(1), 0));
        } else if (frame.isPoll()) {
            receiver.polled();
        }
        if (sender.fruitlessRounds() > FRUITLESS_ROUNDS_PER_RETRY * settings.retries()) {
            disconnect(CloseReason.timedOut(route.remote() + " answers polls but receives no data"));
        }
    }

    private void timedOut() {
        links.count("time-outs");
        handshake.timedOut();
        update();
    }

    private void idle() {
        if (links.now() >= activeAt + idleTime()) {
            activeAt = links.now();
            if (!enquiry.isPending()) {
                sender.poll();
            }
        }
        update();
    }

    private boolean isHeldOff() {
        return sender.isPeerBusy() && (!sender.isIdle() || sessions.hasOutput());
    }

    private long idleTime() {
        return (isHeldOff() ? BUSY_POLL : settings.keepalive()).toNanos();
    }
}

package radio.trellis.rose.internal.engine;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.rose.internal.wire.Cause;
import radio.trellis.rose.internal.wire.Diagnostic;
import radio.trellis.rose.internal.wire.Fragment;
import radio.trellis.rose.internal.wire.PacketType;
import radio.trellis.rose.internal.wire.X25Packet;

/**
 * One logical channel of a trunk: X.25's procedures for a call, its data, a reset and its clearing.
 *
 * <pre>
 * WAITING -- call request --&gt; CALLING -- call accepted --&gt; OPEN &lt;--&gt; RESETTING
 *                           ANSWERING -------------------&gt;   |
 *                                                         CLEARING -- clear confirmation --&gt; FREE
 * </pre>
 */
final class Channel implements Leg {
    static final String KIND = "channel";

    private static final Duration CALL_TIME = Duration.ofSeconds(200);
    private static final Duration CONFIRMATION_TIME = Duration.ofMinutes(3);

    /** How long a cleared call's last data may wait for a reader that takes none of it. */
    static final Duration DRAIN_TIME = Duration.ofMinutes(10);

    /** An acknowledgement waits this long for data to ride on, unless this many packets are owed one. */
    private static final Duration HOLD_BACK = Duration.ofSeconds(3);

    private static final int MOST_OWED = 4;
    private static final int MAX_DATA = 4096;
    private static final int MAX_ERRORS_IN_A_ROW = 3;

    private enum Phase {
        WAITING,
        CALLING,
        ANSWERING,
        OPEN,
        RESETTING,
        CLEARING,
        FREE
    }

    private final Trunk trunk;
    private final Fragments queue;
    private final Timer deadline;
    private final Timer holdBack;
    private @Nullable Call call;
    private Phase phase;
    private int number;
    private Window window = new Window();
    private boolean collided;
    private boolean resetsCrossed;
    private int errorsInARow;

    /** The clear that follows the queued data. */
    private @Nullable Cause parting;

    private Channel(Trunk trunk, @Nullable Call call, Phase phase, int number) {
        this.trunk = trunk;
        this.call = call;
        this.phase = phase;
        this.number = number;
        this.queue = new Fragments(trunk.calls().budget());
        this.deadline = trunk.calls().scope().timer(this::expired);
        this.holdBack = trunk.calls().scope().timer(this::acknowledge);
    }

    static Channel outgoing(Trunk trunk, Call call) {
        Channel channel = new Channel(trunk, call, Phase.WAITING, 0);
        channel.deadline.start(CALL_TIME);
        return channel;
    }

    /** With no call, it is only there to be cleared. */
    static Channel incoming(Trunk trunk, @Nullable Call call, int number) {
        Channel channel = new Channel(trunk, call, Phase.ANSWERING, number);
        trunk.hold(channel);
        return channel;
    }

    static Channel restore(Trunk trunk, @Nullable Call call, State saved) {
        Channel channel = new Channel(trunk, call, Phase.valueOf(saved.getString("phase")), saved.getInt("number"));
        channel.queue.restore(saved);
        channel.window.restore(saved.getPart("window"));
        channel.resetsCrossed = saved.getBoolean("resetsCrossed");
        channel.errorsInARow = saved.getInt("errorsInARow");
        channel.parting = saved.has("parting") ? Cause.read(saved.getBytes("parting")) : null;
        saved.restore("deadline", channel.deadline);
        saved.restore("holdBack", channel.holdBack);
        trunk.hold(channel);
        return channel;
    }

    Trunk trunk() {
        return trunk;
    }

    /** 0 until it has one. */
    int number() {
        return number;
    }

    boolean hasCall() {
        return call != null;
    }

    boolean isClearing() {
        return phase == Phase.CLEARING;
    }

    boolean hasCollided() {
        return collided;
    }

    void requestOn(int free) {
        number = free;
        phase = Phase.CALLING;
        trunk.hold(this);
        send(PacketType.CALL_REQUEST, Objects.requireNonNull(call).request.body());
    }

    void received(X25Packet packet) {
        PacketType type = packet.type();
        if (type == PacketType.CLEAR_REQUEST) {
            if (phase != Phase.CLEARING) {
                send(PacketType.CLEAR_CONFIRMATION, Bytes.EMPTY);
            }
            lost(packet.cause());
        } else if (phase == Phase.CLEARING) {
            if (type == PacketType.CLEAR_CONFIRMATION) {
                free();
            }
        } else if (phase == Phase.CALLING && type == PacketType.CALL_ACCEPTED) {
            open();
            Objects.requireNonNull(call).answered();
            resume();
        } else if (phase == Phase.CALLING && type == PacketType.CALL_REQUEST) {
            // Quirk: X.25 lets the DTE's call go on, but two switches need not agree which that is. Both begin again.
            collided = true;
            trunk.collision();
            fail(Cause.COLLISION, Cause.COLLISION);
        } else if (phase == Phase.CALLING || phase == Phase.ANSWERING) {
            refuse(Diagnostic.UNEXPECTED_WHILE_CALLING);
        } else {
            receivedInCall(packet);
        }
    }

    /** The channel is gone, and the neighbour needs no telling. */
    void lost(Cause cause) {
        if (phase != Phase.CLEARING && phase != Phase.FREE) {
            phase = Phase.CLEARING;
            tellCall(cause);
        }
        free();
    }

    @Override
    public void accept() {
        if (phase == Phase.ANSWERING) {
            send(PacketType.CALL_ACCEPTED, Bytes.of(0, 0));
            open();
            resume();
        }
    }

    @Override
    public void send(Fragment data) {
        queue.add(data);
        resume();
    }

    @Override
    public boolean hasRoom() {
        return queue.size() < Window.SIZE;
    }

    @Override
    public void resume() {
        if (phase != Phase.OPEN) {
            return;
        }
        if (call == null || call.hasRoomFor(this)) {
            window.grant();
        }
        boolean wasFull = !hasRoom();
        while (!queue.isEmpty() && window.isOpen() && trunk.hasRoomFor(this)) {
            trunk.send(window.send(number, queue.take()));
            deadline.cancel();
        }
        if (parting != null && queue.isEmpty()) {
            sendClear(parting);
            return;
        }
        if (parting != null && !deadline.isRunning()) {
            deadline.start(DRAIN_TIME);
        }
        if (window.owed() >= MOST_OWED) {
            acknowledge();
        } else if (window.owed() > 0 && !holdBack.isRunning()) {
            holdBack.start(HOLD_BACK);
        }
        if (wasFull && hasRoom() && call != null) {
            call.roomAt(this);
        }
    }

    @Override
    public boolean survivesReset() {
        return phase == Phase.OPEN || phase == Phase.RESETTING;
    }

    @Override
    public void reset(Cause cause) {
        discard();
        // A reset that is still unconfirmed marks the same place in the data.
        if (phase == Phase.OPEN) {
            // Quirk: Linux would send again, after the reset, whatever has arrived and not been acknowledged.
            window.grant();
            acknowledge();
            phase = Phase.RESETTING;
            send(PacketType.RESET_REQUEST, cause.encode());
            deadline.start(CONFIRMATION_TIME);
        }
    }

    @Override
    public void discard() {
        queue.takeAll();
    }

    @Override
    public void clear(Cause cause) {
        if (phase == Phase.WAITING && (queue.isEmpty() || !cause.equals(Cause.NORMAL))) {
            free();
        } else if (phase == Phase.CLEARING || phase == Phase.FREE) {
            discard();
        } else if (queue.isEmpty() || phase == Phase.ANSWERING) {
            sendClear(cause);
        } else {
            parting = cause;
            resume();
        }
    }

    @Override
    public int held() {
        return queue.cost();
    }

    @Override
    public String describe() {
        return trunk.name() + (number == 0 ? "" : " #" + number);
    }

    @Override
    public State save() {
        State state = State.part()
                .put("kind", KIND)
                .put("trunk", trunk.station())
                .put("phase", phase.name())
                .put("number", number)
                .put("window", window.save())
                .put("resetsCrossed", resetsCrossed)
                .put("errorsInARow", errorsInARow)
                .put("deadline", deadline)
                .put("holdBack", holdBack);
        queue.save(state);
        return parting == null ? state : state.put("parting", parting.encode());
    }

    private void receivedInCall(X25Packet packet) {
        switch (packet.type()) {
            case CALL_REQUEST, CALL_ACCEPTED, CLEAR_CONFIRMATION -> refuse(Diagnostic.UNEXPECTED_IN_CALL);
            case RESET_REQUEST -> resetRequested(packet.cause());
            case RESET_CONFIRMATION -> resetConfirmed();
            case DATA, RR, RNR -> flow(packet);
            case INTERRUPT -> {
                if (phase == Phase.OPEN) {
                    send(PacketType.INTERRUPT_CONFIRMATION, Bytes.EMPTY);
                }
            }
            case INTERRUPT_CONFIRMATION -> object(Diagnostic.NO_INTERRUPT);
            case REJ -> object(Diagnostic.REJECT);
            case RESTART_REQUEST, RESTART_CONFIRMATION -> object(Diagnostic.RESTART_ON_CHANNEL);
            default -> object(Diagnostic.UNKNOWN_PACKET);
        }
    }

    private void flow(X25Packet packet) {
        if (phase != Phase.OPEN) {
            return;
        }
        Diagnostic problem = packet.body().length() > MAX_DATA ? Diagnostic.TOO_LONG : window.received(packet);
        if (problem != Diagnostic.NONE) {
            object(problem);
            return;
        }
        if (packet.type() == PacketType.DATA && call != null) {
            call.pass(this, List.of(packet.fragment()));
        }
        resume();
    }

    private void resetRequested(Cause cause) {
        if (phase == Phase.RESETTING) {
            // Quirk: X.25 counts each request as the other's confirmation, but Linux confirms as well.
            resetsCrossed = true;
            open();
        } else {
            phase = Phase.RESETTING;
            discard();
            Objects.requireNonNull(call).reset(this, cause);
            if (phase == Phase.RESETTING) {
                send(PacketType.RESET_CONFIRMATION, Bytes.EMPTY);
                open();
            }
        }
        resume();
    }

    private void resetConfirmed() {
        if (phase == Phase.RESETTING) {
            open();
            resume();
        } else if (!resetsCrossed) {
            object(Diagnostic.NO_RESET);
        }
        resetsCrossed = false;
    }

    /** Answers an error in the flow of data with a reset; or with a clear, if resets do not cure it. */
    private void object(Diagnostic problem) {
        if (phase != Phase.OPEN) {
            return;
        }
        errorsInARow = window.isRecovering() ? errorsInARow + 1 : 1;
        if (errorsInARow > MAX_ERRORS_IN_A_ROW) {
            refuse(problem);
        } else {
            trunk.badInput(number, problem);
            discard();
            // The call goes first: one that cannot be reset is cleared instead.
            phase = Phase.RESETTING;
            Objects.requireNonNull(call).reset(this, Cause.of(Cause.RESET_REMOTE_ERROR, problem));
            if (phase == Phase.RESETTING) {
                phase = Phase.OPEN;
                reset(Cause.of(Cause.RESET_LOCAL_ERROR, problem));
            }
        }
    }

    /** Answers an error in setting up or clearing with a clear. */
    private void refuse(Diagnostic problem) {
        trunk.badInput(number, problem);
        fail(Cause.of(Cause.LOCAL_ERROR, problem), Cause.of(Cause.REMOTE_ERROR, problem));
    }

    private void fail(Cause toNeighbour, Cause toCall) {
        List<Fragment> early = queue.takeAll();
        sendClear(toNeighbour);
        early.forEach(queue::add);
        tellCall(toCall);
    }

    private void tellCall(Cause cause) {
        List<Fragment> early = queue.takeAll();
        if (call != null && call.reroute(this, cause, early)) {
            call = null;
        } else if (call != null) {
            call.clear(this, cause);
        }
    }

    private void expired() {
        Cause late = Cause.of(
                Cause.OUT_OF_ORDER,
                phase == Phase.OPEN
                        ? Diagnostic.TIMER
                        : phase == Phase.RESETTING ? Diagnostic.RESET_TIMER : Diagnostic.CALL_TIMER);
        if (phase == Phase.WAITING || phase == Phase.CLEARING) {
            lost(late);
        } else {
            fail(late, late);
        }
    }

    private void open() {
        window = phase == Phase.RESETTING ? Window.afterReset() : new Window();
        phase = Phase.OPEN;
        deadline.cancel();
    }

    private void acknowledge() {
        holdBack.cancel();
        if (phase == Phase.OPEN && window.owed() > 0) {
            trunk.send(window.acknowledge(number));
        }
    }

    private void sendClear(Cause cause) {
        phase = Phase.CLEARING;
        discard();
        send(PacketType.CLEAR_REQUEST, cause.encode());
        deadline.start(CONFIRMATION_TIME);
    }

    private void free() {
        if (phase != Phase.FREE) {
            phase = Phase.FREE;
            discard();
            deadline.cancel();
            holdBack.cancel();
            trunk.release(this);
            if (call != null) {
                call.finished(this);
            }
        }
    }

    private void send(PacketType type, Bytes body) {
        trunk.send(X25Packet.of(number, type, body));
    }
}

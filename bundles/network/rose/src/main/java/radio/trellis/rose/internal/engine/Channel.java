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
 * One logical channel of a trunk: X.25's procedures for setting up a call and clearing it. Between the two, its
 * {@link Flow} carries the data.
 *
 * <pre>
 * WAITING -- call request --&gt; CALLING -- call accepted --&gt; OPEN
 *                           ANSWERING -------------------&gt;   |
 *                                                         CLEARING -- clear confirmation --&gt; FREE
 * </pre>
 */
final class Channel implements Leg {
    static final String KIND = "channel";

    private static final Duration CALL_TIME = Duration.ofSeconds(200);
    static final Duration CONFIRMATION_TIME = Duration.ofMinutes(3);

    /** How long a cleared call's last data may wait for a reader that takes none of it. */
    static final Duration DRAIN_TIME = Duration.ofMinutes(10);

    private enum Phase {
        WAITING,
        CALLING,
        ANSWERING,
        OPEN,
        CLEARING,
        FREE
    }

    private final Trunk trunk;
    private final Flow flow;
    private final Timer deadline;

    private @Nullable Call call;
    private Phase phase;
    private int number;

    private boolean collided;

    /** The clear that follows the queued data. */
    private @Nullable Cause parting;

    private Channel(Trunk trunk, @Nullable Call call, Phase phase, int number) {
        this.trunk = trunk;
        this.call = call;
        this.phase = phase;
        this.number = number;
        this.flow = new Flow(this, trunk);
        this.deadline = trunk.calls().scope().timer(this::expired);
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
        channel.flow.restore(saved.getPart("flow"));
        channel.parting = saved.has("parting") ? Cause.read(saved.getBytes("parting")) : null;
        saved.restore("deadline", channel.deadline);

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

    Call call() {
        return Objects.requireNonNull(call);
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
        send(PacketType.CALL_REQUEST, call().request.body());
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
            call().answered();
            resume();
        } else if (phase == Phase.CALLING && type == PacketType.CALL_REQUEST) {
            // Quirk: X.25 lets the DTE's call go on, but two switches need not agree which that is. Both begin again.
            collided = true;
            trunk.collision();
            fail(Cause.COLLISION, Cause.COLLISION);
        } else if (phase == Phase.CALLING || phase == Phase.ANSWERING) {
            refuse(Diagnostic.UNEXPECTED_WHILE_CALLING);
        } else if (type == PacketType.CALL_REQUEST
                || type == PacketType.CALL_ACCEPTED
                || type == PacketType.CLEAR_CONFIRMATION) {
            refuse(Diagnostic.UNEXPECTED_IN_CALL);
        } else {
            flow.received(packet);
        }
    }

    /** The channel is gone, and the neighbour needs no telling. */
    void lost(Cause cause) {
        if (phase != Phase.CLEARING && phase != Phase.FREE) {
            phase = Phase.CLEARING;
            flow.stop();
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
        flow.queue.add(data);
        resume();
    }

    @Override
    public boolean hasRoom() {
        return flow.queue.size() < Window.SIZE;
    }

    @Override
    public void resume() {
        if (!flow.isOpen()) {
            return;
        }
        boolean wasFull = !hasRoom();
        if (flow.transmit()) {
            deadline.cancel();
        }
        if (parting != null && flow.queue.isEmpty()) {
            sendClear(parting);
            return;
        }
        if (parting != null && !deadline.isRunning()) {
            deadline.start(DRAIN_TIME);
        }
        flow.acknowledgeInTime();
        if (wasFull && hasRoom()) {
            call().roomAt(this);
        }
    }

    @Override
    public boolean survivesReset() {
        return phase == Phase.OPEN;
    }

    @Override
    public void reset(Cause cause) {
        flow.reset(cause);
    }

    @Override
    public void discard() {
        flow.queue.takeAll();
    }

    @Override
    public void clear(Cause cause) {
        if (phase == Phase.WAITING && (flow.queue.isEmpty() || !cause.equals(Cause.NORMAL))) {
            free();
        } else if (phase == Phase.CLEARING || phase == Phase.FREE) {
            discard();
        } else if (flow.queue.isEmpty() || phase == Phase.ANSWERING) {
            sendClear(cause);
        } else {
            parting = cause;
            resume();
        }
    }

    @Override
    public int held() {
        return flow.queue.cost();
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
                .put("flow", flow.save())
                .put("deadline", deadline);
        return parting == null ? state : state.put("parting", parting.encode());
    }

    void timeOut(Diagnostic which) {
        Cause late = Cause.of(Cause.OUT_OF_ORDER, which);
        if (phase == Phase.WAITING || phase == Phase.CLEARING) {
            lost(late);
        } else {
            fail(late, late);
        }
    }

    /** Answers an error in setting up or clearing with a clear. */
    void refuse(Diagnostic problem) {
        trunk.badInput(number, problem);
        fail(Cause.of(Cause.LOCAL_ERROR, problem), Cause.of(Cause.REMOTE_ERROR, problem));
    }

    private void fail(Cause toNeighbour, Cause toCall) {
        List<Fragment> early = flow.queue.takeAll();
        sendClear(toNeighbour);
        early.forEach(flow.queue::add);
        tellCall(toCall);
    }

    private void tellCall(Cause cause) {
        List<Fragment> early = flow.queue.takeAll();
        if (call != null && call.reroute(this, cause, early)) {
            call = null;
        } else if (call != null) {
            call.clear(this, cause);
        }
    }

    private void expired() {
        timeOut(phase == Phase.OPEN ? Diagnostic.TIMER : Diagnostic.CALL_TIMER);
    }

    private void open() {
        phase = Phase.OPEN;
        flow.open();
        deadline.cancel();
    }

    private void sendClear(Cause cause) {
        phase = Phase.CLEARING;
        flow.stop();
        discard();
        send(PacketType.CLEAR_REQUEST, cause.encode());
        deadline.start(CONFIRMATION_TIME);
    }

    private void free() {
        if (phase != Phase.FREE) {
            phase = Phase.FREE;
            discard();
            deadline.cancel();
            flow.stop();
            trunk.release(this);
            if (call != null) {
                call.finished(this);
            }
        }
    }

    void send(PacketType type, Bytes body) {
        trunk.send(X25Packet.of(number, type, body));
    }
}

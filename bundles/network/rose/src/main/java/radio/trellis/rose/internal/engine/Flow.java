package radio.trellis.rose.internal.engine;

import java.time.Duration;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.rose.internal.wire.Cause;
import radio.trellis.rose.internal.wire.Diagnostic;
import radio.trellis.rose.internal.wire.PacketType;
import radio.trellis.rose.internal.wire.X25Packet;

/** The data of one {@link Channel}: its queue, its window and acknowledgements, and X.25's reset procedure. */
final class Flow {
    /** An acknowledgement waits this long for data to ride on, unless this many packets are owed one. */
    private static final Duration HOLD_BACK = Duration.ofSeconds(3);

    private static final int MOST_OWED = 4;
    private static final int MAX_DATA = 4096;
    private static final int MAX_ERRORS_IN_A_ROW = 3;

    private enum Phase {
        /** The call is not yet connected, or no longer. Data may still be queued. */
        STOPPED,
        OPEN,
        RESETTING
    }

    final Fragments queue;
    private final Channel channel;
    private final Trunk trunk;
    private final Timer unconfirmed;
    private final Timer holdBack;
    private Phase phase = Phase.STOPPED;
    private Window window = new Window();
    private boolean resetsCrossed;
    private int errorsInARow;

    Flow(Channel channel, Trunk trunk) {
        this.channel = channel;
        this.trunk = trunk;
        this.queue = new Fragments(trunk.calls().budget());
        this.unconfirmed = trunk.calls().scope().timer(() -> channel.timeOut(Diagnostic.RESET_TIMER));
        this.holdBack = trunk.calls().scope().timer(this::acknowledge);
    }

    State save() {
        State state = State.part()
                .put("phase", phase.name())
                .put("window", window.save())
                .put("resetsCrossed", resetsCrossed)
                .put("errorsInARow", errorsInARow)
                .put("unconfirmed", unconfirmed)
                .put("holdBack", holdBack);
        queue.save(state);
        return state;
    }

    void restore(State saved) {
        phase = Phase.valueOf(saved.getString("phase"));
        queue.restore(saved);
        window.restore(saved.getPart("window"));
        resetsCrossed = saved.getBoolean("resetsCrossed");
        errorsInARow = saved.getInt("errorsInARow");
        saved.restore("unconfirmed", unconfirmed);
        saved.restore("holdBack", holdBack);
    }

    boolean isOpen() {
        return phase == Phase.OPEN;
    }

    void open() {
        window = phase == Phase.RESETTING ? Window.afterReset() : new Window();
        phase = Phase.OPEN;
        unconfirmed.cancel();
    }

    void stop() {
        phase = Phase.STOPPED;
        unconfirmed.cancel();
        holdBack.cancel();
    }

    /** Sends what the window and the trunk have room for, and returns whether that was anything. */
    boolean transmit() {
        if (channel.call().hasRoomFor(channel)) {
            window.grant();
        }
        int before = queue.size();
        while (!queue.isEmpty() && window.isOpen() && trunk.hasRoomFor(channel)) {
            trunk.send(window.send(channel.number(), queue.take()));
        }
        return queue.size() < before;
    }

    void acknowledgeInTime() {
        if (window.owed() >= MOST_OWED) {
            acknowledge();
        } else if (window.owed() > 0 && !holdBack.isRunning()) {
            holdBack.start(HOLD_BACK);
        }
    }

    void reset(Cause cause) {
        queue.takeAll();
        // A reset that is still unconfirmed marks the same place in the data.
        if (isOpen()) {
            // Quirk: Linux would send again, after the reset, whatever has arrived and not been acknowledged.
            window.grant();
            acknowledge();
            phase = Phase.RESETTING;
            channel.send(PacketType.RESET_REQUEST, cause.encode());
            unconfirmed.start(Channel.CONFIRMATION_TIME);
        }
    }

    void received(X25Packet packet) {
        switch (packet.type()) {
            case RESET_REQUEST -> resetRequested(packet.cause());
            case RESET_CONFIRMATION -> resetConfirmed();
            case DATA, RR, RNR -> numbered(packet);
            case INTERRUPT -> {
                if (isOpen()) {
                    channel.send(PacketType.INTERRUPT_CONFIRMATION, Bytes.EMPTY);
                }
            }
            case INTERRUPT_CONFIRMATION -> object(Diagnostic.NO_INTERRUPT);
            case REJ -> object(Diagnostic.REJECT);
            case RESTART_REQUEST, RESTART_CONFIRMATION -> object(Diagnostic.RESTART_ON_CHANNEL);
            default -> object(Diagnostic.UNKNOWN_PACKET);
        }
    }

    private void numbered(X25Packet packet) {
        if (!isOpen()) {
            return;
        }
        Diagnostic problem = packet.body().length() > MAX_DATA ? Diagnostic.TOO_LONG : window.received(packet);
        if (problem != Diagnostic.NONE) {
            object(problem);
            return;
        }
        if (packet.type() == PacketType.DATA) {
            channel.call().pass(channel, List.of(packet.fragment()));
        }
        channel.resume();
    }

    private void resetRequested(Cause cause) {
        if (phase == Phase.RESETTING) {
            // Quirk: X.25 counts each request as the other's confirmation, but Linux confirms as well.
            resetsCrossed = true;
            open();
        } else if (resetCall(cause)) {
            channel.send(PacketType.RESET_CONFIRMATION, Bytes.EMPTY);
            open();
        }
        channel.resume();
    }

    private void resetConfirmed() {
        if (phase == Phase.RESETTING) {
            open();
            channel.resume();
        } else if (!resetsCrossed) {
            object(Diagnostic.NO_RESET);
        }
        resetsCrossed = false;
    }

    /** Answers an error in the flow of data with a reset; or with a clear, if resets do not cure it. */
    private void object(Diagnostic problem) {
        if (!isOpen()) {
            return;
        }
        errorsInARow = window.isRecovering() ? errorsInARow + 1 : 1;
        if (errorsInARow > MAX_ERRORS_IN_A_ROW) {
            channel.refuse(problem);
            return;
        }
        trunk.badInput(channel.number(), problem);
        if (resetCall(Cause.of(Cause.RESET_REMOTE_ERROR, problem))) {
            phase = Phase.OPEN;
            reset(Cause.of(Cause.RESET_LOCAL_ERROR, problem));
        }
    }

    /** Returns false if the call cannot be reset, and so has been cleared instead. */
    private boolean resetCall(Cause cause) {
        phase = Phase.RESETTING;
        queue.takeAll();
        channel.call().reset(channel, cause);
        return phase == Phase.RESETTING;
    }

    private void acknowledge() {
        holdBack.cancel();
        if (isOpen() && window.owed() > 0) {
            trunk.send(window.acknowledge(channel.number()));
        }
    }
}

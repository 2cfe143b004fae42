package radio.trellis.rose.internal.engine;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;
import radio.trellis.rose.internal.wire.Cause;
import radio.trellis.rose.internal.wire.Diagnostic;
import radio.trellis.rose.internal.wire.Fragment;

/** A leg that ends in a connection of this node, where packets are joined into messages again. */
abstract class ConnectionLeg implements Leg, ConnectionHandler {
    /** No message is cut this finely, so a longer run is only a way to use up memory. */
    private static final int MAX_FRAGMENTS = 4096;

    final Calls calls;
    final Call call;
    private final Fragments sequence;
    private @Nullable Connection connection;

    ConnectionLeg(Calls calls, Call call) {
        this.calls = calls;
        this.call = call;
        this.sequence = new Fragments(calls.budget());
    }

    final void attach(Connection attached) {
        connection = attached;
        attached.handleWith(this);
    }

    final Connection connection() {
        return Objects.requireNonNull(connection);
    }

    @Override
    public final void received(Message message) {
        call.carries(message.pid());
        call.pass(this, Fragment.cut(message));
        if (!call.hasRoomFor(this)) {
            connection().pause();
        }
    }

    @Override
    public final void writable() {
        call.roomAt(this);
    }

    @Override
    public final void send(Fragment data) {
        if (sequence.isEmpty()) {
            call.carries(data.pid().orElse(Pid.TEXT));
        }
        sequence.add(data);
        if (sequence.bytes() > sequence.first().sequenceLimit() || sequence.size() > MAX_FRAGMENTS) {
            calls.scope().badInput(call.request + ": a message is longer than " + Message.MAX_LENGTH + " bytes");
            call.reset(null, Cause.of(Cause.RESET_LOCAL_ERROR, Diagnostic.TOO_LONG));
        } else if (!data.more()) {
            Fragment.join(sequence.takeAll())
                    .ifPresentOrElse(
                            connection()::send,
                            () -> calls.scope().badInput(call.request + ": dropped qualified data that has no PID"));
        }
    }

    @Override
    public final boolean hasRoom() {
        return connection().isWritable();
    }

    @Override
    public final void resume() {
        if (call.hasRoomFor(this)) {
            connection().resume();
        }
    }

    @Override
    public final void discard() {
        sequence.takeAll();
    }

    @Override
    public final int held() {
        return sequence.cost();
    }

    final State save(String kind) {
        State state =
                State.part().put("kind", kind).put("connection", connection().id());
        sequence.save(state);
        return state;
    }

    final void restore(Connection reclaimed, State saved) {
        sequence.restore(saved);
        attach(reclaimed);
    }
}

package radio.trellis.digipeater.internal;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Splice;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Timer;

/**
 * One connection through the smart digipeater: a link to each station, in the other's name, spliced together.
 *
 * <pre>
 * caller            this node            destination
 *    SABM via us ---&gt;   SABM via us* ---&gt;
 *                                    &lt;--- UA via us
 *    &lt;--- UA via us*
 *    I ---&gt; &lt;--- RR        I ---&gt; &lt;--- RR
 * </pre>
 */
final class Relay {
    /** How long the destination is kept for a caller who was told to call again with SABM. */
    private static final Duration SECOND_CALL = Duration.ofSeconds(30);

    private enum Phase {
        TUNNELLING,
        CALLING,
        ANSWERING,
        AWAITING_SABM,
        JOINED,
        CLOSING
    }

    private final Scope scope;
    private final Consumer<Relay> onFinished;
    private final Timer secondCall;
    private Call call;
    private Phase phase = Phase.CALLING;
    private @Nullable Connection caller;
    private @Nullable Connection destination;

    Relay(Scope scope, Call call, Consumer<Relay> onFinished) {
        this.scope = scope;
        this.call = call;
        this.onFinished = onFinished;
        this.secondCall = scope.timer(this::hangUp);
    }

    Call call() {
        return call;
    }

    void dial(boolean tunnel) {
        phase = tunnel ? Phase.TUNNELLING : Phase.CALLING;
        destination = scope.switchboard().dial(tunnel ? call.tunnel() : call.direct(), new DestinationHandler());
        // A greeting waits until the caller's link is up.
        destination.pause();
    }

    /** The caller has called again, perhaps with SABM after SABME. The latest call is the one that is answered. */
    void calledAgain(Call latest) {
        if (isUnanswered()) {
            call = new Call(call.entry(), call.exit(), latest.heard(), call.onward());
            if (phase == Phase.AWAITING_SABM) {
                answer();
            }
        }
    }

    void callerGaveUp() {
        if (isUnanswered()) {
            refuse();
            hangUp();
        }
    }

    void refuse() {
        scope.ports().find(call.entry()).ifPresent(port -> port.transmit(call.refusal()));
    }

    void describe(Table table) {
        table.add(
                call.entry() + "/" + call.caller(),
                destination == null ? call.called() : destination.peer().without("via"),
                phase == Phase.JOINED ? "connected" : phase == Phase.CLOSING ? "closing" : "calling",
                destination == null ? 0 : destination.outstanding(),
                caller == null ? 0 : caller.outstanding());
    }

    State save() {
        State state =
                State.part().put("call", call.save()).put("phase", phase.name()).put("second-call", secondCall);
        if (caller != null) {
            state.put("caller", caller.id());
        }
        return destination == null ? state : state.put("destination", destination.id());
    }

    void restore(State saved) {
        phase = Phase.valueOf(saved.getString("phase"));
        saved.restore("second-call", secondCall);
        caller = reclaim(saved, "caller", new CallerHandler());
        destination = reclaim(saved, "destination", new DestinationHandler());
        if (destination == null || (caller == null && !isUnanswered())) {
            // Closing must wait until the node lets this version run.
            scope.execute(this::hangUp);
        } else if (phase == Phase.JOINED) {
            join();
        } else {
            destination.pause();
        }
    }

    private @Nullable Connection reclaim(State saved, String key, ConnectionHandler handler) {
        Optional<Connection> connection =
                saved.has(key) ? scope.switchboard().reclaim(saved.getLong(key)) : Optional.empty();
        connection.ifPresent(reclaimed -> reclaimed.handleWith(handler));
        return connection.orElse(null);
    }

    private boolean isUnanswered() {
        return phase == Phase.TUNNELLING || phase == Phase.CALLING || phase == Phase.AWAITING_SABM;
    }

    private void answer() {
        secondCall.cancel();
        phase = Phase.ANSWERING;
        caller = scope.switchboard().dial(call.answer(), new CallerHandler());
    }

    private void join() {
        if (caller != null && destination != null) {
            phase = Phase.JOINED;
            destination.resume();
            Splice outward = new Splice(caller, destination, this::callerLeft);
            outward.install();
            if (destination.peer().scheme().equals(call.tunnel().scheme())) {
                caller.handleWith(new TextOnly(outward));
            }
            new Splice(destination, caller, this::destinationLeft).install();
        }
    }

    private void callerLeft(CloseReason reason) {
        caller = null;
        if (phase == Phase.ANSWERING && reason.kind() == CloseReason.Kind.REFUSED) {
            phase = Phase.AWAITING_SABM;
            secondCall.start(SECOND_CALL);
        } else {
            hangUp();
        }
    }

    private void destinationLeft(CloseReason reason) {
        destination = null;
        if (phase == Phase.TUNNELLING && reason.kind() == CloseReason.Kind.UNREACHABLE) {
            dial(false);
            return;
        }
        // Silence is passed back as silence, so that the caller does not report an absent station as busy.
        if (isUnanswered() && reason.kind() == CloseReason.Kind.TIMED_OUT) {
            scope.counter("smart calls unanswered").increment();
        } else if (isUnanswered()) {
            scope.counter("smart calls refused").increment();
            refuse();
        }
        hangUp();
    }

    /** Each side is sent what is queued for it first. The relay lasts until both links have gone. */
    private void hangUp() {
        phase = Phase.CLOSING;
        secondCall.cancel();
        if (caller != null) {
            caller.close();
        }
        if (destination != null) {
            destination.close();
        }
        if (caller == null && destination == null) {
            onFinished.accept(this);
        }
    }

    /** NET/ROM has no PIDs: another protocol's packets would come out of the tunnel as text. */
    private final class TextOnly implements ConnectionHandler {
        private final Splice tunnel;

        TextOnly(Splice tunnel) {
            this.tunnel = tunnel;
        }

        @Override
        public void received(Message message) {
            if (message.isStream()) {
                tunnel.received(message);
            } else {
                scope.badInput("ended a tunnelled call that carried more than text; such calls need tunnel = no");
                hangUp();
            }
        }

        @Override
        public void writable() {
            tunnel.writable();
        }

        @Override
        public void closed(CloseReason reason) {
            tunnel.closed(reason);
        }
    }

    /** Until the two are joined. */
    private final class DestinationHandler implements ConnectionHandler {
        @Override
        public void opened() {
            scope.counter(phase == Phase.TUNNELLING ? "smart calls tunnelled" : "smart calls connected")
                    .increment();
            answer();
        }

        @Override
        public void received(Message message) {}

        @Override
        public void closed(CloseReason reason) {
            destinationLeft(reason);
        }
    }

    /** Until the two are joined. */
    private final class CallerHandler implements ConnectionHandler {
        @Override
        public void opened() {
            join();
        }

        @Override
        public void received(Message message) {}

        @Override
        public void closed(CloseReason reason) {
            callerLeft(reason);
        }
    }
}

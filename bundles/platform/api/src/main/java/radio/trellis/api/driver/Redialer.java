package radio.trellis.api.driver;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Backoff;
import radio.trellis.api.time.Timer;

/**
 * Keeps one outgoing connection up: dials, dials again with back-off when that fails or the connection ends, and
 * takes the connection over from a predecessor. Use it on its service's thread.
 */
public final class Redialer {
    /** A dial that takes longer than this is reported, so that a quick one leaves nothing in the log. */
    private static final Duration SLOW_DIAL = Duration.ofSeconds(2);

    /** A server that accepts and at once hangs up is backed off from like one that refuses. */
    private static final Duration STABLE = Duration.ofSeconds(10);

    private static final long NOT_UP = -1;

    /** Hears the connections, one after another. */
    @ConsumerType
    public interface Listener {
        /** A new connection is up. Not called for one that was taken over: ask {@link Redialer#isUp()}. */
        void connected();

        void received(Message message);

        /** There is room again after {@link Redialer#isWritable()} turned false. */
        default void writable() {}

        /** There is no connection, for a reason that names the address and that a sysop can act on. */
        void disconnected(String reason);
    }

    private final Scope scope;
    private final Address address;
    private final Backoff backoff;
    private final Listener listener;
    private final Timer redial;
    private final Timer slowDial;
    private @Nullable Connection connection;
    private long upSince = NOT_UP;
    private String problem = "";

    /**
     * Starts to dial once the service runs. The listener is not called before this returns.
     *
     * @param saved what the predecessor's {@link #save()} returned; it is ignored if the address has changed
     */
    public Redialer(Scope scope, Address address, Backoff backoff, Listener listener, Optional<State> saved) {
        this.scope = scope;
        this.address = address;
        this.backoff = backoff;
        this.listener = listener;
        this.redial = scope.timer(this::dial);
        this.slowDial = scope.timer(() -> report("connecting to " + address.target()));
        saved.filter(state -> state.getString("address").equals(address.toString()))
                .ifPresent(this::takeOver);
        if (connection == null) {
            redial.start(Duration.ZERO);
        }
    }

    public boolean isUp() {
        return upSince != NOT_UP;
    }

    /** Why there is no connection. Empty while there is one, and in the first moments of the first dial. */
    public Optional<String> problem() {
        return problem.isEmpty() ? Optional.empty() : Optional.of(problem);
    }

    /** Sends part of the stream. With no connection it is discarded. */
    public void send(Bytes bytes) {
        if (connection != null && isUp()) {
            connection.send(Message.stream(bytes));
        }
    }

    /** Whether there is a connection, with room in it. */
    public boolean isWritable() {
        return connection != null && isUp() && connection.isWritable();
    }

    /** Gives up on the connection, say because the server talks nonsense, and dials again after the back-off. */
    public void drop(String cause) {
        if (connection != null) {
            connection.handleWith(message -> {});
            connection.abort(CloseReason.failed(cause));
            lost(cause);
        }
    }

    public State save() {
        State state = State.part().put("address", address.toString()).put("problem", problem);
        return connection == null
                ? state
                : state.put("connection", connection.id()).put("upSince", upSince);
    }

    private void takeOver(State state) {
        problem = state.getString("problem");
        if (state.has("connection")) {
            scope.switchboard().reclaim(state.getLong("connection")).ifPresent(reclaimed -> {
                connection = reclaimed;
                upSince = state.getLong("upSince");
                reclaimed.handleWith(new Handler());
            });
        }
    }

    private void dial() {
        connection = scope.switchboard().dial(address, new Handler());
        if (problem.isEmpty()) {
            slowDial.start(SLOW_DIAL);
        }
    }

    private void lost(String cause) {
        if (isUp() && scope.now() - upSince >= STABLE.toNanos()) {
            backoff.reset();
        }
        connection = null;
        upSince = NOT_UP;
        slowDial.cancel();
        redial.start(backoff.next());
        report(address.target() + ": " + cause);
    }

    private void report(String reason) {
        problem = reason;
        listener.disconnected(reason);
    }

    private final class Handler implements ConnectionHandler {
        @Override
        public void opened() {
            slowDial.cancel();
            upSince = scope.now();
            problem = "";
            listener.connected();
        }

        @Override
        public void received(Message message) {
            try {
                listener.received(message);
            } catch (RuntimeException e) {
                // The node closes a connection whose handler throws, and would not tell us.
                drop("the plugin failed");
                throw e;
            }
        }

        @Override
        public void writable() {
            listener.writable();
        }

        @Override
        public void closed(CloseReason reason) {
            lost(reason.detail());
        }
    }
}

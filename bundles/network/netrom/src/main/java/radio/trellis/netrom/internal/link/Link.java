package radio.trellis.netrom.internal.link;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Backoff;
import radio.trellis.api.time.Timer;
import radio.trellis.netrom.internal.routing.Neighbour;
import radio.trellis.netrom.internal.routing.TableState;

/** The link to one neighbour, and the packets waiting for it. */
final class Link {
    /** One stalled neighbour cannot take the room of the others. */
    static final int MAX_QUEUED = 2048;

    private static final Duration IDLE = Duration.ofMinutes(20);

    private final Scope scope;
    private final Links links;
    private final Neighbour neighbour;
    private final Deque<Bytes> queue = new ArrayDeque<>();
    private final Backoff backoff = new Backoff(Duration.ofSeconds(30), Duration.ofMinutes(15));
    private final Timer idle;
    private @Nullable Connection connection;
    private boolean up;
    private long nextCallAt;

    Link(Scope scope, Links links, Neighbour neighbour) {
        this.scope = scope;
        this.links = links;
        this.neighbour = neighbour;
        this.idle = scope.timer(this::hangUp);
    }

    boolean isUp() {
        return up;
    }

    boolean isInUse() {
        return connection != null;
    }

    boolean enqueue(Bytes packet, boolean urgent) {
        if (queue.size() >= MAX_QUEUED) {
            return false;
        }
        if (urgent) {
            queue.addFirst(packet);
        } else {
            queue.addLast(packet);
        }
        links.countQueued(1);
        call();
        flush();
        return true;
    }

    void callIfDue() {
        if (scope.now() >= nextCallAt) {
            call();
        }
    }

    void abort(CloseReason reason) {
        if (connection != null) {
            connection.abort(reason);
            down(reason);
        }
    }

    /** Takes a connection that the neighbour made, in place of any other. */
    ConnectionHandler adopt(Connection incoming) {
        if (connection != null) {
            connection.close();
        }
        Handler handler = new Handler();
        handler.own = incoming;
        connection = incoming;
        scope.execute(handler::opened);
        return handler;
    }

    void sendIfAbandoned(Bytes packet) {
        if (connection != null) {
            connection.sendIfAbandoned(new Message(Pid.NETROM, packet));
        }
    }

    State save() {
        State state = TableState.save(neighbour.id())
                .put("queue", queue, packet -> State.part().put("packet", packet))
                .put("up", up)
                .put("idle", idle)
                .put("next call", nextCallAt);
        return connection == null ? state : state.put("connection", connection.id());
    }

    void restore(State state) {
        state.getList("queue").forEach(part -> queue.add(part.getBytes("packet")));
        links.countQueued(queue.size());
        up = state.getBoolean("up");
        nextCallAt = state.getLong("next call");
        state.restore("idle", idle);
        if (state.has("connection")) {
            connection =
                    scope.switchboard().reclaim(state.getLong("connection")).orElse(null);
            if (connection == null) {
                scope.execute(() -> down(CloseReason.NORMAL));
            } else {
                Handler handler = new Handler();
                handler.own = connection;
                connection.handleWith(handler);
                scope.execute(handler::opened);
            }
        }
    }

    private void call() {
        if (connection == null) {
            Handler handler = new Handler();
            connection = scope.switchboard().dial(links.addressOf(neighbour), handler);
            handler.own = connection;
        }
    }

    private void flush() {
        while (up && connection != null && connection.isOpen() && connection.isWritable() && !queue.isEmpty()) {
            connection.send(new Message(Pid.NETROM, queue.remove()));
            links.countQueued(-1);
            idle.start(IDLE);
        }
    }

    private void hangUp() {
        if (connection != null) {
            connection.close();
        }
    }

    private void down(CloseReason reason) {
        boolean failed =
                !up || reason.kind() == CloseReason.Kind.TIMED_OUT || reason.kind() == CloseReason.Kind.UNREACHABLE;
        connection = null;
        up = false;
        idle.cancel();
        nextCallAt = scope.now() + backoff.next().toNanos();
        List<Bytes> unsent = List.copyOf(queue);
        queue.clear();
        links.countQueued(-unsent.size());
        links.listener().linkDown(neighbour, failed, unsent);
    }

    /** Hears one connection, and falls silent once the link has another. */
    private final class Handler implements ConnectionHandler {
        private @Nullable Connection own;

        @Override
        public void opened() {
            if (connection != null && isCurrent() && connection.isOpen() && !up) {
                up = true;
                backoff.reset();
                idle.start(IDLE);
                links.listener().linkUp(neighbour);
            }
            flush();
        }

        @Override
        public void received(Message message) {
            idle.start(IDLE);
            links.listener().received(neighbour, message.bytes());
        }

        @Override
        public void writable() {
            flush();
        }

        @Override
        public void closed(CloseReason reason) {
            if (isCurrent()) {
                down(reason);
            }
        }

        private boolean isCurrent() {
            return Objects.equals(own, connection);
        }
    }
}

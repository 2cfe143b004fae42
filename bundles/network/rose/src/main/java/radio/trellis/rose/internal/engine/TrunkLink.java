package radio.trellis.rose.internal.engine;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Switchboard;
import radio.trellis.api.service.State;
import radio.trellis.rose.internal.wire.X25Packet;

/** The AX.25 connection under a trunk, and the packets that wait for room in it. */
final class TrunkLink {
    /** More than every channel can owe. Only a neighbour that sends errors and reads nothing gets here. */
    private static final int MAX_WAITING = 4 * X25Packet.LAST_CHANNEL;

    private final Connection connection;
    private final Deque<Bytes> waiting = new ArrayDeque<>();

    TrunkLink(Connection connection) {
        this.connection = connection;
    }

    static Address address(String target) {
        return Address.of("ax25", target).with("pid", "01");
    }

    static Optional<TrunkLink> restore(Switchboard switchboard, State saved) {
        return switchboard.reclaim(saved.getLong("connection")).map(connection -> {
            TrunkLink link = new TrunkLink(connection);
            saved.getList("waiting").forEach(part -> link.waiting.add(part.getBytes("packet")));
            return link;
        });
    }

    Connection connection() {
        return connection;
    }

    boolean hasRoom() {
        return waiting.isEmpty() && connection.isWritable();
    }

    void send(X25Packet packet) {
        if (waiting.size() >= MAX_WAITING) {
            connection.abort(CloseReason.failed("the neighbour has stopped reading"));
        } else {
            waiting.add(packet.encode());
            flush();
        }
    }

    void flush() {
        while (!waiting.isEmpty() && connection.isWritable()) {
            connection.send(new Message(Pid.ROSE, waiting.remove()));
        }
    }

    void sendIfAbandoned(X25Packet packet) {
        connection.sendIfAbandoned(new Message(Pid.ROSE, packet.encode()));
    }

    /** Hangs up, and hears no more of it. */
    void close(CloseReason reason) {
        connection.handleWith(message -> {});
        connection.abort(reason);
    }

    State save() {
        return State.part()
                .put("connection", connection.id())
                .put("waiting", waiting, packet -> State.part().put("packet", packet));
    }
}

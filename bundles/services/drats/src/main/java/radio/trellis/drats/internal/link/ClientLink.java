package radio.trellis.drats.internal.link;

import java.time.Duration;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Deframer;

/** A caller of the ratflector who has been let in, or another plugin at {@link Links#LOCAL}. */
final class ClientLink extends Link implements ConnectionHandler {
    private final Scope scope;
    private final Hub hub;
    private final Connection connection;
    private final Deframer deframer;
    private final Backlog backlog = new Backlog();

    ClientLink(Scope scope, Hub hub, Connection connection) {
        super(
                isLocal(connection)
                        ? "local " + connection.id()
                        : connection.peer().toString(),
                true,
                isLocal(connection));
        this.scope = scope;
        this.hub = hub;
        this.connection = connection;
        this.deframer = hub.newDeframer(name());
    }

    static boolean isLocal(Connection connection) {
        return connection.local().scheme().equals(Address.LOCAL);
    }

    State save() {
        return State.part().put("connection", connection.id()).put("unread", deframer.unread());
    }

    @Override
    boolean isUp() {
        return connection.isOpen();
    }

    @Override
    public String describe() {
        return "client";
    }

    @Override
    boolean send(Ddt2Frame frame, Bytes classic, Reach reach) {
        boolean admitted = backlog.admit(connection.isWritable(), classic.length(), scope.now());
        if (!isRadio() && backlog.isStalled(scope.now())) {
            scope.badInput(name() + " has stopped reading, and is disconnected");
            connection.abort(new CloseReason(CloseReason.Kind.OVERFLOW, "it stopped reading"));
            return false;
        }
        if (admitted) {
            connection.send(Message.stream(classic));
        }
        return admitted;
    }

    @Override
    Pace pace(Reach reach) {
        return isRadio() ? new Pace(Pace.UNLIMITED, false, Pace.DSTAR_BITRATE, 0, Duration.ZERO) : Pace.WIRE;
    }

    @Override
    public void received(Message message) {
        deframer.read(message.bytes(), frame -> hub.received(this, frame, Reach.PLAIN));
    }

    @Override
    public void closed(CloseReason reason) {
        hub.remove(this);
    }
}

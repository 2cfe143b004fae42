package radio.trellis.drats.internal.link;

import java.time.Duration;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;
import radio.trellis.drats.internal.wire.Classic;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Deframer;

/** A caller of the ratflector who has been let in, or another plugin at {@link Links#LOCAL}. */
final class ClientLink implements Link, ConnectionHandler {
    private final Hub hub;
    private final Connection connection;
    private final String name;
    private final boolean local;
    private final Deframer deframer;

    ClientLink(Hub hub, Connection connection) {
        this.hub = hub;
        this.connection = connection;
        this.local = connection.local().scheme().equals(Address.LOCAL);
        this.name = local ? "local " + connection.id() : connection.peer().toString();
        this.deframer = hub.newDeframer(name);
    }

    State save() {
        return State.part().put("connection", connection.id()).put("unread", deframer.unread());
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public boolean isBridged() {
        return true;
    }

    @Override
    public boolean isRadio() {
        return local;
    }

    @Override
    public boolean isUp() {
        return connection.isOpen();
    }

    @Override
    public String describe() {
        return "client";
    }

    /** A radio that is behind loses frames. A caller that stops reading is shed by the node. */
    @Override
    public boolean send(Ddt2Frame frame, Reach reach) {
        Bytes wire = Classic.encode(frame);
        if (wire.length() > Message.MAX_LENGTH || (local && !connection.isWritable())) {
            return false;
        }
        connection.send(Message.stream(wire));
        return true;
    }

    @Override
    public Pace pace(Reach reach) {
        return local ? new Pace(Pace.UNLIMITED, false, Pace.DSTAR_BITRATE, 0, Duration.ZERO) : Pace.WIRE;
    }

    @Override
    public void received(Message message) {
        deframer.read(message.bytes()).forEach(frame -> hub.received(this, frame, Reach.PLAIN));
    }

    @Override
    public void closed(CloseReason reason) {
        hub.remove(this);
    }
}

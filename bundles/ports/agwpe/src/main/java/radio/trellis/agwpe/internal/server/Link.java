package radio.trellis.agwpe.internal.server;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;

/**
 * One connected-mode link of a client. What the client hands over waits here until the link takes it, so that a slow
 * link holds up neither the client's queries nor its other links.
 */
final class Link implements ConnectionHandler {
    static final String DISCONNECTED = "*** DISCONNECTED From Station ";

    private static final String RETRIED_OUT = "*** DISCONNECTED RETRYOUT With ";

    private final Shared shared;
    private final Client client;
    private final LinkKey key;
    private final String own;
    private final String far;
    private final boolean incoming;
    private final Backlog backlog;
    private final Pacer pacer;
    private final WriteWatch writes = new WriteWatch();
    private @Nullable Connection connection;
    private @Nullable Address again;

    private boolean established;
    private boolean hangingUp;

    /** What the client is to be told of the end, once it has had all the data; empty until then and afterwards. */
    private String ending = "";

    /** The callsigns are valid, and spelt as the client knows them. */
    Link(Shared shared, Client client, int port, String own, String far, boolean incoming) {
        this.shared = shared;
        this.client = client;
        this.key = new LinkKey(port, Callsign.parse(own), Callsign.parse(far));
        this.own = own;
        this.far = far;
        this.incoming = incoming;
        this.backlog = new Backlog(shared);
        this.pacer = new Pacer(
                shared.scope(),
                shared.pace(),
                message -> client.send(new AgwFrame(port, 'D', message.pid(), far, own, message.bytes())),
                this::deliver);
    }

    /** News of a link, in the original's words, which programs match. */
    static AgwFrame event(int port, char kind, String far, String own, String text) {
        return new AgwFrame(port, kind, 0, far, own, Bytes.latin1(text + far + "\r\0"));
    }

    static Link restore(Shared shared, Client client, State state) {
        Link link = new Link(
                shared,
                client,
                state.getInt("port"),
                state.getString("own"),
                state.getString("far"),
                state.getBoolean("incoming"));
        link.established = state.getBoolean("established");
        link.hangingUp = state.getBoolean("hangingUp");
        link.ending = state.getString("ending");
        link.again = state.has("again") ? Address.parse(state.getString("again")) : null;
        link.writes.restore(state.getPart("writes"));
        link.backlog.restore(state.getPart("backlog"));
        link.pacer.restore(state.getPart("pacer"));
        link.connection = shared.scope()
                .switchboard()
                .reclaim(state.getLong("connection"))
                .orElse(null);
        if (link.connection != null) {
            link.connection.handleWith(link);
        } else if (link.ending.isEmpty()) {
            link.ending = DISCONNECTED;
        }
        shared.scope().execute(() -> {
            link.writable();
            link.deliver();
        });
        return link;
    }

    @Override
    public void opened() {
        established = true;
        client.send(event(
                key.port(), 'C', far, own, incoming ? "*** CONNECTED To Station " : "*** CONNECTED With Station "));
        pacer.startPause();
    }

    @Override
    public void received(Message message) {
        pacer.add(message);
        deliver();
    }

    @Override
    public void writable() {
        while (connection != null && !backlog.isEmpty() && connection.isWritable()) {
            connection.send(backlog.take());
        }
        if (connection != null && hangingUp && backlog.isEmpty()) {
            connection.close();
        }
        client.setBehind(this, backlog.isTooMuch());
    }

    @Override
    public void closed(CloseReason reason) {
        if (reason.kind() == CloseReason.Kind.UNREACHABLE) {
            // AGWPE has no way to tell the program why.
            shared.scope().badInput(client.address() + ": cannot call " + key.far() + ": " + reason);
        }
        connection = null;
        hangingUp = true;
        backlog.discard();
        client.setBehind(this, false);
        ending = reason.kind() == CloseReason.Kind.TIMED_OUT ? RETRIED_OUT : DISCONNECTED;
        deliver();
    }

    LinkKey key() {
        return key;
    }

    void attach(Connection attached) {
        connection = attached;
    }

    Link successor() {
        return new Link(shared, client, key.port(), own, far, false);
    }

    void send(Message message) {
        if (!hangingUp) {
            writes.wrote(shared.scope().now());
            backlog.add(message);
            writable();
        }
    }

    /** Gives the client what it has room for, and holds the far station off if that is not all. */
    void deliver() {
        if (client.isWritable()) {
            pacer.release();
            finishIfDelivered();
        }
        if (!client.isWritable()) {
            client.deliverWhenWritable(this);
        }
        if (connection == null) {
            return;
        }
        if (pacer.isFull() || !client.isWritable()) {
            connection.pause();
        } else {
            connection.resume();
        }
    }

    int answerOutstanding() {
        return writes.report(outstanding(), shared.scope().now());
    }

    /** The first request waits for the data to be delivered; a second does not. */
    void hangUp() {
        again = null;
        if ((hangingUp || !established) && connection != null) {
            backlog.discard();
            connection.abort(CloseReason.NORMAL);
        }
        hangingUp = true;
        writable();
    }

    /** The program has gone. Unless it had asked to hang up after its data, the rest of that is not worth the airtime. */
    void abandon() {
        again = null;
        if (!hangingUp) {
            backlog.discard();
            hangUp();
        }
        pacer.releaseAll();
        deliver();
    }

    /** Ends this link now, since another with the same stations has begun. */
    void supersede() {
        pacer.releaseAll();
        if (connection != null) {
            connection.handleWith(message -> {});
            connection.abort(CloseReason.NORMAL);
        }
        closed(CloseReason.NORMAL);
        finishIfDelivered();
    }

    /** False if the link is not closing. */
    boolean redialWhenClosed(Address address) {
        again = hangingUp ? address : null;
        return hangingUp;
    }

    void describeIn(Table table, String clientAddress) {
        String state = hangingUp ? "closing" : established ? "connected" : "connecting";
        String port =
                Stations.findPort(shared.scope(), key.port()).map(Port::name).orElse("-");
        table.add(clientAddress, port, key.own(), key.far(), state, outstanding());
    }

    State save() {
        State state = State.part()
                .put("connection", connection == null ? 0 : connection.id())
                .put("port", key.port())
                .put("own", own)
                .put("far", far)
                .put("incoming", incoming)
                .put("established", established)
                .put("hangingUp", hangingUp)
                .put("ending", ending)
                .put("writes", writes.save())
                .put("backlog", backlog.save())
                .put("pacer", pacer.save());
        return again == null ? state : state.put("again", again.toString());
    }

    private void finishIfDelivered() {
        if (pacer.isEmpty() && !ending.isEmpty()) {
            client.send(event(key.port(), 'd', far, own, ending));
            ending = "";
            client.links().ended(this, Optional.ofNullable(again));
        }
    }

    private int outstanding() {
        return backlog.frames() + (connection == null ? 0 : connection.outstanding());
    }
}

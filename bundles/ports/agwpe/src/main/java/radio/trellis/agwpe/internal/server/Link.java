package radio.trellis.agwpe.internal.server;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.agwpe.internal.wire.AgwDecoder;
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
    private static final int TYPICAL_FRAME = 256;
    private static final int MESSAGE_OVERHEAD = 64;

    private final Shared shared;
    private final Client client;
    private final LinkKey key;
    private final String own;
    private final String far;
    private final boolean incoming;
    private final Deque<Message> backlog = new ArrayDeque<>();
    private final WriteWatch writes = new WriteWatch();
    private @Nullable Connection connection;
    private @Nullable Address again;
    private int backlogCost;
    private int backlogFrames;
    private boolean full;
    private boolean established;
    private boolean hangingUp;

    /** The callsigns are valid, and spelt as the client knows them. */
    Link(Shared shared, Client client, int port, String own, String far, boolean incoming) {
        this.shared = shared;
        this.client = client;
        this.key = new LinkKey(port, Callsign.parse(own), Callsign.parse(far));
        this.own = own;
        this.far = far;
        this.incoming = incoming;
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
        link.again = state.has("again") ? Address.parse(state.getString("again")) : null;
        link.writes.restore(state.getPart("writes"));
        state.getList("backlog").forEach(saved -> link.hold(new Message(saved.getInt("pid"), saved.getBytes("bytes"))));
        Optional<Connection> reclaimed = shared.scope().switchboard().reclaim(state.getLong("connection"));
        if (reclaimed.isPresent()) {
            link.attach(reclaimed.get());
            reclaimed.get().handleWith(link);
            shared.scope().execute(link::writable);
        } else {
            shared.scope().execute(() -> link.closed(CloseReason.failed("lost in an upgrade")));
        }
        return link;
    }

    @Override
    public void opened() {
        established = true;
        client.send(event(
                key.port(), 'C', far, own, incoming ? "*** CONNECTED To Station " : "*** CONNECTED With Station "));
    }

    @Override
    public void received(Message message) {
        Bytes bytes = message.bytes();
        // Programs expect text a frame at a time, and some have no room for more.
        int piece = message.isStream() ? TYPICAL_FRAME : AgwDecoder.MAX_DATA;
        for (int from = 0; from < bytes.length(); from += piece) {
            client.send(new AgwFrame(
                    key.port(),
                    'D',
                    message.pid(),
                    far,
                    own,
                    bytes.slice(from, Math.min(bytes.length(), from + piece))));
        }
        if (!client.isWritable() && connection != null) {
            connection.pause();
        }
    }

    @Override
    public void writable() {
        while (connection != null && !backlog.isEmpty() && connection.isWritable()) {
            connection.send(release());
        }
        if (connection != null && hangingUp && backlog.isEmpty()) {
            connection.close();
        }
        if (full != shared.isTooMuch(backlogCost)) {
            full = !full;
            client.linksChanged();
        }
    }

    @Override
    public void closed(CloseReason reason) {
        connection = null;
        discardBacklog();
        client.send(event(
                key.port(), 'd', far, own, reason.kind() == CloseReason.Kind.TIMED_OUT ? RETRIED_OUT : DISCONNECTED));
        if (reason.kind() == CloseReason.Kind.UNREACHABLE) {
            // AGWPE has no way to tell the program why.
            shared.scope().badInput(client.address() + ": cannot call " + key.far() + ": " + reason);
        }
        client.links().ended(this, Optional.ofNullable(again));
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
            hold(message);
            writable();
        }
    }

    /** Whether so much is waiting that the client must stop. */
    boolean isFull() {
        return full;
    }

    void resume() {
        if (connection != null) {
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
            discardBacklog();
            connection.abort(CloseReason.NORMAL);
        }
        hangingUp = true;
        writable();
    }

    /** The program has gone. Unless it had asked to hang up after its data, the rest of that is not worth the airtime. */
    void abandon() {
        again = null;
        if (!hangingUp) {
            discardBacklog();
            hangUp();
        }
        resume();
    }

    void supersede() {
        if (connection != null) {
            connection.handleWith(message -> {});
            connection.abort(CloseReason.NORMAL);
            closed(CloseReason.NORMAL);
        }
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
                .put("writes", writes.save())
                .put(
                        "backlog",
                        backlog,
                        message -> State.part().put("pid", message.pid()).put("bytes", message.bytes()));
        return again == null ? state : state.put("again", again.toString());
    }

    private int outstanding() {
        return backlogFrames + (connection == null ? 0 : connection.outstanding());
    }

    private void hold(Message message) {
        backlog.add(message);
        account(message, 1);
    }

    private Message release() {
        Message message = backlog.remove();
        account(message, -1);
        return message;
    }

    private void discardBacklog() {
        while (!backlog.isEmpty()) {
            release();
        }
    }

    private void account(Message message, int sign) {
        int cost = sign * (message.bytes().length() + MESSAGE_OVERHEAD);
        backlogCost += cost;
        shared.addBacklog(cost);
        backlogFrames += sign * ((message.bytes().length() + TYPICAL_FRAME - 1) / TYPICAL_FRAME);
    }
}

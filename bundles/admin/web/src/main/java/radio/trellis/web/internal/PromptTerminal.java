package radio.trellis.web.internal;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Switchboard;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;

/** A connection to the node's prompt, and the end of what has been said on it. */
final class PromptTerminal implements ConnectionHandler {
    private static final int SCREEN_BYTES = 16 * 1024;
    private static final Pattern LINE_END = Pattern.compile("\r\n?|\n");

    private Bytes screen = Bytes.EMPTY;
    private @Nullable Connection connection;

    /** On the service's thread. */
    synchronized void dial(Switchboard switchboard, Callsign call) {
        if (connection == null) {
            connection = switchboard.dial(PromptSession.AUTHENTICATED.with(Address.FROM, call), this);
        }
    }

    synchronized void type(String line) {
        if (connection == null || !connection.isWritable()) {
            throw new Refusal(409, connection == null ? "The terminal is not connected." : "The far end is busy.");
        }
        show(Bytes.utf8(line + "\r"));
        connection.send(line + "\r");
    }

    synchronized void hangUp() {
        if (connection != null) {
            connection.close();
        }
    }

    @Override
    public synchronized void received(Message message) {
        show(message.bytes());
    }

    @Override
    public synchronized void closed(CloseReason reason) {
        connection = null;
        show(Bytes.utf8("*** " + reason + "\r"));
    }

    synchronized Map<String, Object> toJson() {
        List<String> lines = LINE_END.splitAsStream(screen.toLatin1())
                .map(line -> AirText.display(Bytes.latin1(line)))
                .toList();
        return Reply.object("connected", connection != null, "lines", lines);
    }

    synchronized State save() {
        State state = State.part().put("screen", screen);
        return connection == null ? state : state.put("connection", connection.id());
    }

    synchronized void restore(State saved, Switchboard switchboard) {
        screen = saved.getBytes("screen");
        if (saved.has("connection")) {
            switchboard.reclaim(saved.getLong("connection")).ifPresent(reclaimed -> {
                connection = reclaimed;
                reclaimed.handleWith(this);
            });
        }
    }

    private void show(Bytes more) {
        Bytes all = screen.concat(more);
        screen = all.slice(Math.max(0, all.length() - SCREEN_BYTES));
    }
}

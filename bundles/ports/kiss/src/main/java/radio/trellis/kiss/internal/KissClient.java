package radio.trellis.kiss.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;

/** One program on a KISS server. It stays after the program has gone until the program's frames have been queued. */
final class KissClient implements ConnectionHandler {
    private static final long NO_CONNECTION = 0;

    /** How HTTP and TLS begin. */
    private static final List<Bytes> WEB_REQUESTS =
            List.of(Bytes.latin1("POST "), Bytes.latin1("GET "), Bytes.latin1("HEAD "), Bytes.of(0x16, 0x03));

    private final Scope scope;
    private final KissServerSettings settings;
    private final Consumer<KissClient> onFinished;
    private final KissDecoder decoder = new KissDecoder(this::decoded, this::badInput);
    private final Outbox outbox;
    private @Nullable Connection connection;
    private String address;
    private boolean heardFrom;
    private boolean smack;
    private long framesFrom;
    private long framesTo;

    KissClient(
            Scope scope,
            KissServerSettings settings,
            Optional<Connection> connection,
            Consumer<KissClient> onFinished) {
        this.scope = scope;
        this.settings = settings;
        this.onFinished = onFinished;
        this.connection = connection.orElse(null);
        this.address = connection.map(open -> open.peer().target()).orElse("");
        this.outbox = new Outbox(scope, settings, echo -> send(Kiss.encode(echo)), this::passBackPressure);
    }

    @Override
    public void received(Message message) {
        // Any web page can make a browser send bytes of its choice to a local port, in a body or a header.
        if (!heardFrom && WEB_REQUESTS.stream().anyMatch(message.bytes()::startsWith) && connection != null) {
            badInput("this is a KISS port, not a web server");
            connection.abort(CloseReason.refused("not a KISS client"));
            return;
        }
        heardFrom = true;
        decoder.accept(message.bytes());
        outbox.flush();
    }

    @Override
    public void closed(CloseReason reason) {
        if (reason.kind() == CloseReason.Kind.OVERFLOW) {
            scope.counter("clients shed").increment();
        }
        connection = null;
        decoder.cut("the connection ended");
        passBackPressure();
    }

    Outbox outbox() {
        return outbox;
    }

    /** Sends a data packet, of which {@code plain} is the encoding with no checksum. */
    void deliver(Bytes packet, Bytes plain) {
        framesTo++;
        send(smack ? Kiss.encode(Checksum.SMACK.add(packet)) : plain);
    }

    List<Object> row() {
        return List.of(settings.port(), address, framesFrom, framesTo, outbox.size());
    }

    State save() {
        return State.part()
                .put("connection", connection == null ? NO_CONNECTION : connection.id())
                .put("address", address)
                .put("heardFrom", heardFrom)
                .put("smack", smack)
                .put("framesFrom", framesFrom)
                .put("framesTo", framesTo)
                .put("decoder", decoder.save())
                .put("outbox", outbox.save());
    }

    void restore(State state) {
        address = state.getString("address");
        heardFrom = state.getBoolean("heardFrom");
        smack = state.getBoolean("smack");
        framesFrom = state.getLong("framesFrom");
        framesTo = state.getLong("framesTo");
        decoder.restore(state.getPart("decoder"));
        outbox.restore(state.getPart("outbox"));
    }

    private void decoded(Bytes checked) {
        boolean isSmack = Checksum.isSmack(checked) && Kiss.channelOf(checked) != settings.channel();
        Bytes packet;
        try {
            packet = isSmack ? Checksum.SMACK.strip(checked) : checked;
        } catch (MalformedException e) {
            badInput(String.valueOf(e.getMessage()));
            return;
        }
        smack |= isSmack;
        int command = Kiss.commandOf(packet);
        if ((command != Kiss.DATA && command != Kiss.ACK_MODE) || checked.equals(Checksum.SMACK_PROBE)) {
            // Timing commands too: the radio is shared, and its timing is the sysop's to set.
            scope.counter("commands skipped").increment();
        } else if (Kiss.channelOf(packet) != settings.channel()) {
            badInput("a frame for KISS channel " + Kiss.channelOf(packet) + ", but this server has channel "
                    + settings.channel());
        } else if (packet.length() <= Outbox.headerLength(packet)) {
            badInput("a KISS frame with nothing in it");
        } else {
            framesFrom++;
            outbox.add(packet);
        }
    }

    private void passBackPressure() {
        if (connection == null) {
            if (!outbox.hasWaiting()) {
                onFinished.accept(this);
            }
        } else if (outbox.hasWaiting()) {
            connection.pause();
        } else {
            connection.resume();
        }
    }

    private void send(Bytes bytes) {
        if (connection != null) {
            connection.send(Message.stream(bytes));
        }
    }

    private void badInput(String cause) {
        scope.badInput(address + ": " + cause);
    }
}

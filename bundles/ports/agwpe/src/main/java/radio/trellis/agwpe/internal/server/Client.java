package radio.trellis.agwpe.internal.server;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import radio.trellis.agwpe.internal.wire.AgwDecoder;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Durations;
import radio.trellis.api.time.Timer;

/** One program on the server. It stays after the program has gone until its links have closed and its frames gone out. */
final class Client implements ConnectionHandler {
    /** A client that reads nothing for this long is shed, even if little is waiting for it. */
    static final Duration STALL = Duration.ofMinutes(2);

    private static final long NO_CONNECTION = 0;

    private final Shared shared;
    private final Scope scope;
    private final AgwDecoder decoder = new AgwDecoder();
    private final Links links;
    private final Calls calls;
    private final Unproto unproto;
    private final Optional<HoldOff> holdOff;
    private final Timer stall;

    /** The links that wait for room in the socket, in the order of their turns. */
    private final Set<Link> waiting = new LinkedHashSet<>();

    private @Nullable Connection connection;
    private String address;
    private boolean monitoring;
    private boolean raw;

    Client(Shared shared, Optional<Connection> connection) {
        this.shared = shared;
        this.scope = shared.scope();
        this.connection = connection.orElse(null);
        this.address = connection.map(open -> open.peer().target()).orElse("");
        this.links = new Links(shared, this);
        this.calls = new Calls(shared, links::answer);
        this.unproto = new Unproto(scope, this::leaveIfDone);
        this.holdOff = connection.map(open -> new HoldOff(scope, open));
        this.stall = scope.timer(() -> {
            scope.counter("clients shed").increment();
            expel("it has read nothing for " + Durations.format(STALL));
        });
    }

    @Override
    public void received(Message message) {
        try {
            decoder.accept(message.bytes(), this::handle);
        } catch (MalformedException e) {
            expel(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void writable() {
        stall.cancel();
        while (isWritable() && !waiting.isEmpty()) {
            Link next = waiting.iterator().next();
            waiting.remove(next);
            next.deliver();
        }
    }

    @Override
    public void closed(CloseReason reason) {
        if (reason.kind() == CloseReason.Kind.OVERFLOW) {
            scope.counter("clients shed").increment();
        } else if (!decoder.unread().isEmpty()) {
            badInput("an AGWPE frame was cut short: the connection ended");
        }
        depart();
    }

    void handle(AgwFrame frame) {
        try {
            switch (frame.kind()) {
                case 'R', 'G', 'g', 'y', 'H' ->
                    shared.queries()
                            .answer(frame, unproto.waitingFor(frame.port()))
                            .forEach(this::send);
                case 'X' -> register(frame);
                case 'x' -> calls.unregister(Stations.call(frame.from()));
                // Quirk: BPQ's own clients add 12 bytes of options, and then mean "on".
                case 'm' -> monitoring = !monitoring || !frame.data().isEmpty();
                case 'k' -> raw = !raw;
                case 'M', 'V', 'K' -> unproto.send(Stations.port(scope, frame.port()), Stations.frameToSend(frame));
                case 'C', 'v', 'c' -> links.connect(frame);
                case 'D' -> links.send(frame);
                case 'd' -> links.disconnect(frame);
                case 'Y' -> send(frame.answer(AgwFrame.u32(links.outstanding(frame))));
                case 'P' -> {}
                default -> scope.counter("frames skipped").increment();
            }
        } catch (MalformedException e) {
            badInput("'" + frame.kind() + "' refused: " + e.getMessage());
        }
    }

    void send(AgwFrame frame) {
        // With its header, a link's longest message is more than one message of the socket.
        Bytes bytes = frame.encode();
        for (int from = 0; from < bytes.length(); from += Message.MAX_LENGTH) {
            send(Message.stream(bytes.slice(from, Math.min(bytes.length(), from + Message.MAX_LENGTH))));
        }
    }

    void send(Message encoded) {
        if (connection != null) {
            connection.send(encoded);
            if (!connection.isWritable() && !stall.isRunning()) {
                stall.start(STALL);
            }
        }
    }

    /** A program that has gone holds nothing up. */
    boolean isWritable() {
        return connection == null || connection.isWritable();
    }

    boolean isMonitoring() {
        return monitoring;
    }

    boolean wantsRawFrames() {
        return raw;
    }

    Links links() {
        return links;
    }

    String address() {
        return address;
    }

    void deliverWhenWritable(Link link) {
        waiting.add(link);
    }

    void setBehind(Link link, boolean isBehind) {
        holdOff.ifPresent(reading -> reading.set(link, isBehind));
    }

    void leaveIfDone() {
        if (connection == null && links.isEmpty() && unproto.isEmpty()) {
            shared.remove(this);
        }
    }

    void expel(String reason) {
        if (connection != null) {
            scope.badInput("dropped " + address + ": " + reason);
            connection.handleWith(message -> {});
            connection.abort(CloseReason.failed(reason));
            depart();
        }
    }

    void describeIn(Table table) {
        String watching = monitoring && raw ? "text, raw" : monitoring ? "text" : raw ? "raw" : "no";
        table.add(
                address + (connection == null ? " (gone)" : ""),
                calls,
                watching,
                links.all().size());
    }

    State save() {
        return State.part()
                .put("connection", connection == null ? NO_CONNECTION : connection.id())
                .put("address", address)
                .put("unread", decoder.unread())
                .put("monitoring", monitoring)
                .put("raw", raw)
                .put("stall", stall)
                .put("unproto", unproto.save())
                .put("calls", calls.spellings(), call -> State.part().put("call", call))
                .put("links", links.all(), Link::save);
    }

    void restore(State state) {
        address = state.getString("address");
        decoder.startFrom(state.getBytes("unread"));
        monitoring = state.getBoolean("monitoring");
        raw = state.getBoolean("raw");
        state.restore("stall", stall);
        unproto.restore(state.getPart("unproto"));
        state.getList("calls").forEach(call -> calls.restore(call.getString("call")));
        state.getList("links").forEach(links::restore);
        if (connection == null) {
            scope.execute(this::depart);
        }
    }

    private void register(AgwFrame frame) throws MalformedException {
        boolean registered = false;
        try {
            calls.register(frame.from());
            registered = true;
        } finally {
            send(frame.answer(Bytes.of(registered ? 1 : 0)));
        }
    }

    private void depart() {
        connection = null;
        monitoring = false;
        raw = false;
        stall.cancel();
        calls.unregisterAll();
        waiting.clear();
        links.all().forEach(Link::abandon);
        leaveIfDone();
    }

    private void badInput(String cause) {
        scope.badInput(address + ": " + cause);
    }
}

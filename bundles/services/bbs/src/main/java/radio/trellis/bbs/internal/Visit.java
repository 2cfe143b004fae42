package radio.trellis.bbs.internal;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Splice;
import radio.trellis.api.connection.Switchboard;
import radio.trellis.api.mail.Forwarding;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.service.State;
import radio.trellis.api.terminal.LineReader;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Timer;
import radio.trellis.bbs.internal.yapp.YappTransfer;

/** One caller's connection. A caller that turns out to be a program is spliced to the forwarding plugin. */
final class Visit implements ConnectionHandler {
    static final int MAX_LINE = 4096;

    /** After an upload breaks off, the data behind it is no command. It has ended when this long passes with none. */
    private static final Duration QUIET = Duration.ofSeconds(20);

    private final Board board;
    private final Connection connection;
    private final Callsign caller;
    private final Screen screen;
    private final Commands commands;
    private final LineReader lines = new LineReader(MAX_LINE);
    private final Timer silence;
    private @Nullable Connection forwarding;

    /** Why an upload broke off, while its remains are discarded; otherwise empty. */
    private String brokenUpload = "";

    Visit(Board board, Connection connection, Callsign caller) {
        this.board = board;
        this.connection = connection;
        this.caller = caller;
        this.screen = new Screen(connection);
        this.commands = new Commands(board, MailAddress.radio(caller.base(), ""), screen);
        this.silence = board.scope().timer(this::heardNothing);
        connection.handleWith(this);
        board.visits().add(this);
        board.scope().counter("users").set(board.visits().size());
    }

    static void restore(Board board, State saved) {
        Switchboard switchboard = board.scope().switchboard();
        Optional<Connection> connection = switchboard.reclaim(saved.getLong("connection"));
        Optional<Connection> forwarding =
                saved.has("forwarding") ? switchboard.reclaim(saved.getLong("forwarding")) : Optional.empty();
        if (connection.isEmpty() || (saved.has("forwarding") && forwarding.isEmpty())) {
            board.scope().execute(() -> connection.or(() -> forwarding).ifPresent(Connection::close));
            return;
        }
        Visit visit = new Visit(board, connection.get(), saved.getCallsign("caller"));
        visit.lines.restore(saved.getPart("lines"));
        visit.screen.send(saved.getBytes("unsent"));
        visit.commands.restore(saved.getPart("commands"));
        visit.brokenUpload = saved.getString("brokenUpload");
        forwarding.ifPresentOrElse(visit::splice, () -> board.scope().execute(visit::proceed));
    }

    void greet() {
        commands.greet();
        proceed();
    }

    Callsign caller() {
        return caller;
    }

    long heldBytes() {
        return screen.heldBytes() + commands.heldBytes();
    }

    void addTo(Table table) {
        table.add(caller, connection.peer(), forwarding == null ? commands.doing() : "forwarding");
    }

    State save() {
        State state = State.part()
                .put("connection", connection.id())
                .put("caller", caller)
                .put("lines", lines.save())
                .put("unsent", screen.save())
                .put("commands", commands.save())
                .put("brokenUpload", brokenUpload);
        return forwarding == null ? state : state.put("forwarding", forwarding.id());
    }

    @Override
    public void received(Message message) {
        if (message.isStream() && brokenUpload.isEmpty()) {
            // Quirk: terminals send Ctrl-Z with no line end after it.
            lines.add(
                    commands.isWriting() && message.bytes().toLatin1().endsWith(Draft.END_OF_TEXT)
                            ? message.bytes().concat(Bytes.of('\r'))
                            : message.bytes());
        }
        proceed();
    }

    @Override
    public void writable() {
        proceed();
    }

    @Override
    public void closed(CloseReason reason) {
        leave();
    }

    private void proceed() {
        boolean room = true;
        try {
            do {
                room = screen.flush();
            } while (room && step());
        } catch (RuntimeException e) {
            end(CloseReason.failed("a fault in the BBS"));
            throw e;
        }
        if (forwarding != null || !board.visits().contains(this)) {
            return;
        }
        silence.start(brokenUpload.isEmpty() ? board.settings().idle() : QUIET);
        if (room) {
            connection.resume();
        } else {
            connection.pause();
        }
    }

    /** Returns whether it did anything. */
    private boolean step() {
        if (commands.saidBye()) {
            end(CloseReason.NORMAL);
            return false;
        }
        if (commands.transfer().isPresent()) {
            return brokenUpload.isEmpty() && step(commands.transfer().get());
        }
        Optional<LineReader.Line> line = lines.next();
        if (line.isEmpty()) {
            return false;
        }
        String text = line.get().text().strip();
        if (commands.isAtPrompt() && (Forwarding.isSid(text) || text.startsWith(";FW:"))) {
            handOver(line.get().bytes());
            return false;
        }
        if (!commands.isAtPrompt() || !text.startsWith(";")) {
            commands.take(line.get());
        }
        return true;
    }

    private boolean step(YappTransfer transfer) {
        Bytes input = lines.takeRest();
        transfer.received(input);
        Optional<String> outcome = transfer.outcome();
        if (outcome.isEmpty()) {
            return transfer.sendMore() || !input.isEmpty();
        }
        if (transfer.leftDataInFlight()) {
            brokenUpload = outcome.get();
        } else {
            commands.endTransfer(outcome.get());
            lines.add(transfer.rest());
        }
        return true;
    }

    private void handOver(Bytes firstLine) {
        board.scope().counter("forwarding calls").increment();
        Connection other = board.scope().switchboard().dial(Forwarding.GREETED.with(Address.FROM, caller), this);
        other.send(Message.stream(firstLine.concat(Bytes.of('\r'))));
        other.send(Message.stream(lines.takeRest()));
        connection.resume();
        splice(other);
    }

    private void splice(Connection other) {
        forwarding = other;
        silence.cancel();
        new Splice(connection, other, this::end).install();
        new Splice(other, connection, reason -> {
                    if (reason.kind() == CloseReason.Kind.UNREACHABLE) {
                        connection.send("*** This BBS is not running its forwarding plugin\r");
                    }
                    end(reason);
                })
                .install();
    }

    private void heardNothing() {
        if (brokenUpload.isEmpty()) {
            screen.line("*** Timed out" + (commands.isAtPrompt() ? "" : "; what was unfinished is NOT saved"));
            screen.flush();
            end(CloseReason.timedOut("idle for too long"));
        } else {
            commands.endTransfer(brokenUpload);
            brokenUpload = "";
            proceed();
        }
    }

    private void end(CloseReason reason) {
        connection.close(reason);
        if (forwarding != null) {
            forwarding.close(reason);
        }
        leave();
    }

    private void leave() {
        silence.cancel();
        board.visits().remove(this);
        board.scope().counter("users").set(board.visits().size());
    }
}

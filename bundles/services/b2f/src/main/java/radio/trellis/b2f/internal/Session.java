package radio.trellis.b2f.internal;

import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Timer;
import radio.trellis.b2f.internal.turns.PeerException;

/** One connection with a mail program, through its stages. */
final class Session implements ConnectionHandler {
    private final Desk desk;
    private final Wire wire;
    private final Timer silence;
    private @Nullable Stage stage;
    private @Nullable Exchange exchange;
    private String peerName;
    private String lastWords = "";
    private boolean ended;

    Session(Desk desk, Connection connection, String peerName) {
        this.desk = desk;
        this.wire = new Wire(connection);
        this.peerName = peerName;
        this.silence = desk.scope().timer(() -> run(this::heardNothing));
        connection.handleWith(this);
        desk.add(this);
    }

    static void restore(Desk desk, State saved) {
        Optional<Exchange> exchange =
                saved.has("exchange") ? desk.mail().resume(saved.getLong("exchange")) : Optional.empty();
        Optional<Connection> connection = desk.scope().switchboard().reclaim(saved.getLong("connection"));
        if (connection.isEmpty()) {
            exchange.ifPresent(lost -> lost.fail("the connection was lost"));
            return;
        }
        Session session = new Session(desk, connection.get(), saved.getString("peer"));
        session.wire.restore(saved.getPart("wire"));
        session.exchange = exchange.orElse(null);
        if (saved.has("exchange") && exchange.isEmpty()) {
            desk.scope().execute(() -> session.refuse("the mail store has restarted; call again"));
            return;
        }
        State stage = saved.getPart("stage");
        session.stage = switch (stage.getString("stage")) {
            case Login.NAME -> Login.restore(session, stage);
            case Answering.NAME -> Answering.restore(session, stage);
            case Calling.NAME -> Calling.restore(session, stage);
            default -> Exchanging.restore(session, stage);
        };
        desk.scope().execute(session::proceed);
    }

    Desk desk() {
        return desk;
    }

    Wire wire() {
        return wire;
    }

    Exchange exchange() {
        return Objects.requireNonNull(exchange);
    }

    void use(Exchange begun) {
        exchange = begun;
    }

    void name(String peer) {
        peerName = peer;
    }

    /** Notes a line that explains it if the peer now hangs up. */
    void remember(String line) {
        lastWords = " after " + AirText.display(line);
    }

    /** The next stage reads what this one leaves. */
    void enter(Stage next) {
        stage = next;
    }

    void proceed() {
        run(() -> {});
    }

    /** Does something to the session, then lets its stage read, and sends what there is to send. */
    void run(Runnable action) {
        try {
            if (!ended) {
                action.run();
            }
            for (Stage done = null; !ended && stage != null && !stage.equals(done); ) {
                done = stage;
                done.read();
            }
        } catch (MalformedException e) {
            desk.scope().badInput(peerName + ": " + e.getMessage());
            refuse(String.valueOf(e.getMessage()));
        } catch (MailRefusedException e) {
            refuse(e.reason());
        } catch (PeerException e) {
            fail(String.valueOf(e.getMessage()));
        } catch (UncheckedIOException e) {
            desk.scope().reportTrouble("the mail store has failed: " + e.getMessage());
            refuse("the mail store has failed");
        } catch (RuntimeException e) {
            fail("a fault in the plugin");
            throw e;
        }
        if (!ended && stage != null) {
            if (wire.isBacklogged() || stage.isBusy()) {
                wire.connection().pause();
            } else {
                wire.connection().resume();
            }
            silence.start(stage.patience().orElse(desk.settings().timeout()));
            if (exchange != null) {
                exchange.progress(progress());
            }
        }
    }

    void finish() {
        end(CloseReason.NORMAL);
        exchange().finish();
    }

    /** Tells the peer why, and hangs up. */
    void refuse(String reason) {
        wire.line("*** " + AirText.display(reason));
        fail(reason);
    }

    void fail(String reason) {
        if (!ended) {
            end(CloseReason.failed(reason));
            desk.scope().counter("sessions failed").increment();
            try {
                if (stage != null) {
                    stage.cut();
                }
            } catch (UncheckedIOException e) {
                desk.scope().reportTrouble("the mail store has failed: " + e.getMessage());
            }
            if (exchange != null) {
                exchange.fail(reason);
            }
        }
    }

    @Override
    public void opened() {
        if (stage instanceof Calling calling) {
            run(calling::connected);
        }
    }

    @Override
    public void received(Message message) {
        if (message.isStream()) {
            run(() -> wire.received(message.bytes()));
        }
    }

    @Override
    public void writable() {
        proceed();
    }

    @Override
    public void closed(CloseReason reason) {
        fail(stage instanceof Calling ? reason + lastWords : reason.toString());
    }

    long heldBytes() {
        return wire.heldBytes() + (stage == null ? 0 : stage.heldBytes());
    }

    void addTo(Table table) {
        table.add(peerName, wire.connection().peer(), progress());
    }

    State save() {
        State state = State.part()
                .put("connection", wire.connection().id())
                .put("peer", peerName)
                .put("wire", wire.save())
                .put("stage", stage == null ? State.part() : stage.save());
        return exchange == null ? state : state.put("exchange", exchange.id());
    }

    boolean canBeSaved() {
        return stage != null;
    }

    private String progress() {
        if (wire.unsentBytes() > 0) {
            return "sending, " + wire.unsentBytes() + " bytes to go";
        }
        return stage == null ? "" : stage.progress();
    }

    private void heardNothing() {
        if (stage == null || !stage.recover()) {
            refuse("timed out while " + progress());
        }
    }

    private void end(CloseReason reason) {
        ended = true;
        silence.cancel();
        wire.close(reason);
        desk.remove(this);
    }
}

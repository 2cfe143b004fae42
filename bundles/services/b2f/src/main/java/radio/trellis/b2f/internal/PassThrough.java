package radio.trellis.b2f.internal;

import java.time.Duration;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Splice;
import radio.trellis.api.mail.Forwarding;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Timer;
import radio.trellis.b2f.internal.wire.Input;
import radio.trellis.b2f.internal.wire.SecureLogin;

/**
 * A caller of the gateway, joined to Winlink's server. The gateway answers the telnet login; from the server's greeting
 * on, every byte passes unchanged, so the caller's own secure login is end to end.
 */
final class PassThrough implements ConnectionHandler {
    private static final Duration LOGIN_TIME = Duration.ofSeconds(30);

    private final Forwarder owner;
    private final Desk desk;
    private final Connection caller;
    private final Connection server;
    private final Callsign user;
    private final Input input = new Input();
    private final Timer deadline;
    private boolean joined;
    private boolean over;

    PassThrough(Forwarder owner, Desk desk, Connection caller, Connection server, Callsign user) {
        this.owner = owner;
        this.desk = desk;
        this.caller = caller;
        this.server = server;
        this.user = user;
        this.deadline = desk.scope().after(LOGIN_TIME, () -> giveUp("it does not answer"));
        caller.pause();
        caller.handleWith(new Splice(caller, server, this::end));
        server.handleWith(this);
    }

    static Optional<PassThrough> restore(Forwarder owner, Desk desk, State saved) {
        Optional<Connection> caller = desk.scope().switchboard().reclaim(saved.getLong("caller"));
        Optional<Connection> server = desk.scope().switchboard().reclaim(saved.getLong("server"));
        if (caller.isEmpty() || server.isEmpty()) {
            desk.scope().execute(() -> caller.or(() -> server).ifPresent(Connection::close));
            return Optional.empty();
        }
        PassThrough restored = new PassThrough(owner, desk, caller.get(), server.get(), saved.getCallsign("user"));
        restored.input.add(saved.getBytes("input"));
        if (saved.getBoolean("joined")) {
            restored.join();
        }
        return Optional.of(restored);
    }

    @Override
    public void received(Message message) {
        input.add(message.bytes());
        try {
            while (!joined && !over) {
                Optional<String> line = input.line();
                if (line.isEmpty()) {
                    break;
                }
                heard(line.get());
            }
        } catch (MalformedException e) {
            giveUp(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void closed(CloseReason reason) {
        giveUp(reason.toString());
    }

    void addTo(Table table) {
        table.add(user, caller.peer(), joined ? "passed through to Winlink" : "calling Winlink");
    }

    State save() {
        return State.part()
                .put("caller", caller.id())
                .put("server", server.id())
                .put("user", user)
                .put("input", input.peekAll())
                .put("joined", joined);
    }

    private void heard(String line) {
        Optional<String> password = desk.settings().cmsPassword();
        if (line.startsWith("Callsign :")) {
            Callsign gateway = desk.settings().call().orElse(desk.mail().call());
            server.send(user + (password.isPresent() ? " " + gateway : "") + "\r");
        } else if (line.startsWith("Password :")) {
            server.send(Calling.CMS_TELNET_PASSWORD + "\r");
        } else if (line.startsWith(";SQ:") && password.isPresent()) {
            // The zeros stand for a frequency and a mode, which the node does not know.
            server.send(";SR: " + SecureLogin.response(line.substring(4).strip(), password.get()) + " 0 0\r");
        } else if (Forwarding.isSid(line) || line.startsWith(";FW:")) {
            caller.send(Message.stream(Bytes.latin1(line + "\r")));
            caller.send(Message.stream(input.take(input.available())));
            desk.scope().counter("passed through").increment();
            desk.scope().clearTrouble();
            join();
        } else if (line.startsWith("***") && caller.isWritable()) {
            caller.send(Message.stream(Bytes.latin1(line + "\r")));
        }
    }

    private void join() {
        joined = true;
        deadline.cancel();
        caller.resume();
        new Splice(caller, server, this::end).install();
        new Splice(server, caller, this::end).install();
    }

    /** The caller has been told nothing that binds it, so the post office can serve it instead. */
    private void giveUp(String reason) {
        if (!over) {
            leave(CloseReason.failed(reason));
            desk.scope().reportTrouble("cannot pass callers through to " + server.peer() + ": " + reason);
            caller.resume();
            owner.answerInstead(caller, user);
        }
    }

    private void end(CloseReason reason) {
        leave(reason);
        caller.close(reason);
    }

    private void leave(CloseReason reason) {
        over = true;
        deadline.cancel();
        server.close(reason);
        owner.forget(this);
    }
}

package radio.trellis.drats.internal.link;

import java.time.Duration;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Message;
import radio.trellis.api.driver.Redialer;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Deframer;

/** The node as a client of another ratflector. */
final class UpstreamLink extends Link implements Redialer.Listener {
    private static final String NAME = "upstream ratflector";
    private static final Duration LOGIN_TIME = Duration.ofSeconds(30);

    private final Scope scope;
    private final Hub hub;
    private final LinkSettings.Upstream settings;
    private final Backlog backlog = new Backlog();
    private final Redialer server;
    private final Timer loginTimer;
    private final LoginLines lines = new LoginLines();
    private final Deframer deframer;
    private boolean admitted;

    UpstreamLink(Scope scope, Hub hub, LinkSettings.Upstream settings, boolean bridged, Optional<State> saved) {
        super(NAME, bridged, false);
        this.scope = scope;
        this.hub = hub;
        this.settings = settings;
        this.deframer = hub.newDeframer(NAME);
        this.server = new Redialer(scope, Address.tcp(settings.server()), Links.backoff(), this, saved);
        this.loginTimer = scope.timer(() -> server.drop("it did not finish the login"));
        saved.filter(state -> server.isUp()).ifPresent(state -> {
            admitted = state.getBoolean("admitted");
            lines.add(state.getBytes("lines"));
            deframer.read(state.getBytes("unread"));
            state.restore("login", loginTimer);
        });
    }

    State save() {
        return server.save()
                .put("admitted", admitted)
                .put("lines", lines.rest())
                .put("unread", deframer.unread())
                .put("login", loginTimer);
    }

    @Override
    boolean isUp() {
        return admitted;
    }

    @Override
    public String describe() {
        return admitted
                ? "up, " + settings.server()
                : "down: " + server.problem().orElse("logging in");
    }

    @Override
    boolean send(Ddt2Frame frame, Bytes classic, Reach reach) {
        boolean room = backlog.admit(server.isWritable(), classic.length(), scope.now());
        if (backlog.isStalled(scope.now())) {
            server.drop("it has stopped reading");
            return false;
        }
        if (room) {
            server.send(classic);
        }
        return room;
    }

    @Override
    Pace pace(Reach reach) {
        return Pace.WIRE;
    }

    @Override
    public void connected() {
        loginTimer.start(LOGIN_TIME);
    }

    @Override
    public void received(Message message) {
        lines.add(message.bytes());
        try {
            while (!admitted) {
                Optional<String> line = lines.next();
                if (line.isEmpty()) {
                    return;
                }
                answer(line.get());
            }
        } catch (MalformedException e) {
            server.drop(String.valueOf(e.getMessage()));
            return;
        }
        deframer.read(lines.rest(), frame -> hub.received(this, frame, Reach.PLAIN));
    }

    @Override
    public void disconnected(String reason) {
        admitted = false;
        lines.rest();
        loginTimer.cancel();
        scope.reportTrouble(reason);
    }

    private void answer(String line) throws MalformedException {
        switch (line.split(" ", 2)[0]) {
            case "100", "200" -> {
                admitted = true;
                loginTimer.cancel();
                scope.clearTrouble();
            }
            case "101" -> server.send(Bytes.utf8("USER " + settings.user() + "\r\n"));
            case "102" -> {
                if (settings.password().isEmpty()) {
                    throw new MalformedException("it wants a password: set ratflector-password");
                }
                server.send(Bytes.utf8("PASS " + settings.password() + "\r\n"));
            }
            case "500" -> throw new MalformedException("it refused the login");
            default -> throw new MalformedException("it does not answer as a ratflector");
        }
    }
}

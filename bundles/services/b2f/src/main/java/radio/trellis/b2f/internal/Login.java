package radio.trellis.b2f.internal;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.State;
import radio.trellis.api.text.TextFiles;
import radio.trellis.api.user.User;
import radio.trellis.b2f.internal.wire.SecureLogin;

/** The two prompts of Winlink's telnet. It is plain TCP, with no negotiation. */
final class Login implements Stage {
    static final String NAME = "login";
    private static final String WRONG = "Wrong callsign or password";
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final Session session;
    private final Desk desk;
    private final Wire wire;
    private @Nullable Callsign caller;
    private @Nullable String password;
    private boolean checking;

    private Login(Session session) {
        this.session = session;
        this.desk = session.desk();
        this.wire = session.wire();
    }

    static void begin(Session session) {
        session.wire().line("Callsign :");
        session.enter(new Login(session));
    }

    static Login restore(Session session, State saved) {
        Login login = new Login(session);
        login.caller = saved.has("caller") ? saved.getCallsign("caller") : null;
        login.password = saved.has("password") ? saved.getString("password") : null;
        return login;
    }

    /** What failed tries are counted under. */
    static String key(Wire wire, Callsign caller) {
        return Endpoint.parse(wire.connection().peer().target()).host() + " " + caller.base();
    }

    static void turnAway(Session session, String reason) {
        session.desk().scope().counter("failed logins").increment();
        session.desk()
                .scope()
                .badInput("a login from " + session.wire().connection().peer() + " failed");
        session.refuse(reason);
    }

    @Override
    public void read() throws MalformedException {
        if (caller == null) {
            readCallsign();
        }
        if (caller != null && password == null) {
            password = wire.input()
                    .line()
                    .map(line -> TextFiles.decode(Bytes.latin1(line)))
                    .orElse(null);
        }
        if (caller != null && password != null && !checking) {
            check(caller, password);
        }
    }

    @Override
    public Optional<Duration> patience() {
        return Optional.of(PATIENCE);
    }

    @Override
    public boolean isBusy() {
        return checking;
    }

    @Override
    public String progress() {
        return "logging in";
    }

    @Override
    public State save() {
        State state = State.part().put("stage", NAME);
        if (caller != null) {
            state.put("caller", caller);
        }
        return password == null ? state : state.put("password", password);
    }

    /** Quirk: a BBS may put a dot first, which asks FBB for a transparent link, and a gateway adds its own call. */
    private void readCallsign() throws MalformedException {
        Optional<String> line = wire.input().line();
        if (line.isPresent()) {
            caller = Callsign.tryParse(line.get().replaceFirst("^\\.", "").split(" ", 2)[0])
                    .orElseThrow(() -> new MalformedException("that is not a callsign"));
            session.name(caller.toString());
            wire.line("Password :");
        }
    }

    private void check(Callsign call, String typed) {
        Optional<User> user = desk.users().find(call);
        if (user.isEmpty() && desk.settings().allow().admits(wire.connection().peer())) {
            Answering.greet(session, call, "");
        } else if (user.isEmpty()) {
            turnAway(session, WRONG);
        } else if (!desk.guesses().admit(key(wire, call), desk.scope().now())) {
            turnAway(session, "Too many tries; wait a minute");
        } else {
            checking = true;

            desk.scope()
                    .offload(
                            () -> user.get().hasPassword(typed),
                            right -> session.run(() -> checked(call, user, right)),
                            failure -> session.run(() -> checked(call, Optional.empty(), false)));
        }
    }

    /** A Winlink client sends a fixed telnet password, and proves itself in the secure login. */
    private void checked(Callsign call, Optional<User> user, boolean right) {

        if (right) {
            desk.guesses().refund(key(wire, call));
            Answering.greet(session, call, "");
        } else if (user.flatMap(User::plainPassword).isPresent()) {
            Answering.greet(session, call, SecureLogin.newChallenge());
        } else {
            turnAway(session, WRONG);
        }
    }
}

package radio.trellis.telnet.internal;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.terminal.Dialect;
import radio.trellis.api.terminal.Translator;
import radio.trellis.api.text.Table;
import radio.trellis.api.user.Users;

/** Takes telnet clients, and joins those who log in to the node prompt. */
public final class TelnetServer implements Service {
    private static final int STATE_VERSION = 1;
    static final int MAX_LOGGING_IN_FROM_A_HOST = 32;

    private final Scope scope;
    private final Settings settings;
    private final Users users;
    private final Doorkeeper doorkeeper;
    private final Set<TelnetSession> sessions = new LinkedHashSet<>();

    public TelnetServer(Scope scope, Settings settings, Users users) {
        this.scope = scope;
        this.settings = settings;
        this.users = users;
        this.doorkeeper = new Doorkeeper(scope, users);
        scope.switchboard().listen(Address.tcp(settings.listen()), this::accept);
        scope.inherited(STATE_VERSION).ifPresent(this::restore);
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION)
                .put("doorkeeper", doorkeeper.save())
                .put("sessions", sessions, TelnetSession::save);
    }

    Table table() {
        Table table = new Table("Call", "From");
        sessions.forEach(session -> session.addTo(table));
        return table;
    }

    /** Why a client that has just connected may not try to log in. */
    Optional<String> objectionTo(TelnetSession session) {
        long loggingIn = sessions.stream()
                .filter(other -> other.isLoggingIn() && other.host().equals(session.host()))
                .count();
        if (sessions.size() > settings.maxSessions() || loggingIn > MAX_LOGGING_IN_FROM_A_HOST) {
            scope.badInput("turned " + session.host() + " away: too many connections");
            return Optional.of("Sorry, too many connections");
        }
        return users.all().isEmpty()
                ? Optional.of("Sorry, this node has no users yet; its sysop adds them with user:add")
                : Optional.empty();
    }

    void forget(TelnetSession session) {
        sessions.remove(session);
        scope.counter("sessions").set(sessions.size());
    }

    Scope scope() {
        return scope;
    }

    Doorkeeper doorkeeper() {
        return doorkeeper;
    }

    private ConnectionHandler accept(Connection socket) {
        if (!isAllowed(socket)) {
            shutOut(socket);
            return unused -> {};
        }
        return add(socket, new Translator(Dialect.TELNET));
    }

    private boolean isAllowed(Connection socket) {
        return settings.allow().isEmpty() || settings.allow().admits(socket.peer());
    }

    private void shutOut(Connection socket) {
        scope.badInput("turned " + socket.peer().target() + " away: it is not in the allow list");
        socket.abort(CloseReason.refused("not in the allow list"));
    }

    private TelnetSession add(Connection socket, Translator translator) {
        TelnetSession session = new TelnetSession(this, socket, translator);
        sessions.add(session);
        scope.counter("sessions").set(sessions.size());
        return session;
    }

    private void restore(State saved) {
        doorkeeper.restore(saved.getPart("doorkeeper"));
        for (State session : saved.getList("sessions")) {
            scope.switchboard().reclaim(session.getLong("id")).ifPresent(socket -> restore(socket, session));
        }
    }

    private void restore(Connection socket, State saved) {
        TelnetSession session = add(socket, Translator.restore(saved.getPart("translator")));
        session.restore(saved);
        if (!isAllowed(socket)) {
            // Only once this service runs, since it may yet be rolled back.
            scope.execute(() -> {
                shutOut(socket);
                session.end(CloseReason.refused("not in the allow list"));
            });
        }
    }
}

package radio.trellis.agwpe.internal.server;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import radio.trellis.agwpe.internal.wire.AgwDecoder;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.agwpe.internal.wire.Login;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.api.user.Throttle;

/** Decides who becomes a client: checks the address, and waits for the login if one is needed. */
final class Lobby {
    static final Duration PATIENCE = Duration.ofSeconds(30);
    static final int MAX_WAITING = 64;
    static final int TRIES = 5;

    private final Scope scope;
    private final ServerSettings settings;
    private final Shared shared;
    private final Set<Visitor> waiting = new LinkedHashSet<>();
    private final Throttle guesses = new Throttle(TRIES, Duration.ofMinutes(1));

    Lobby(Shared shared, ServerSettings settings) {
        this.shared = shared;
        this.scope = shared.scope();
        this.settings = settings;
    }

    ConnectionHandler accept(Connection connection) {
        Optional<String> objection = objectionToNewcomer(connection);
        if (objection.isPresent()) {
            refuse(connection, objection.get());
            return message -> {};
        }
        if (!settings.needsLogin(connection.peer())) {
            return welcome(connection);
        }
        // The oldest goes, since a real program logs in at once and so cannot be kept out by idle connections.
        if (waiting.size() == MAX_WAITING) {
            waiting.iterator().next().sendAway("too many are waiting to log in");
        }
        return new Visitor(connection, scope.now() + PATIENCE.toNanos());
    }

    /** Why a predecessor's client may not stay under the present settings. */
    Optional<String> objectionTo(Address peer, State saved) {
        if (!settings.admits(peer)) {
            return Optional.of("it is no longer in 'allow'");
        }
        boolean sameRules = saved.getBytes("login").equals(Login.fingerprint(settings.login()))
                && (saved.getBoolean("localLogin")
                        || !Endpoint.parse(peer.target()).isLoopback());
        return settings.needsLogin(peer) && !sameRules ? Optional.of("the login has changed") : Optional.empty();
    }

    State save() {
        return State.part()
                .put("login", Login.fingerprint(settings.login()))
                .put("localLogin", settings.localLogin())
                .put("guesses", guesses.save())
                .put(
                        "waiting",
                        waiting,
                        visitor -> State.part()
                                .put("connection", visitor.connection.id())
                                .put("unread", visitor.decoder.unread())
                                .put("deadline", visitor.deadline));
    }

    void restore(State state) {
        guesses.restore(state.getPart("guesses"));
        for (State saved : state.getList("waiting")) {
            scope.switchboard().reclaim(saved.getLong("connection")).ifPresent(connection -> {
                Visitor visitor = new Visitor(connection, saved.getLong("deadline"));
                visitor.decoder.startFrom(saved.getBytes("unread"));
                connection.handleWith(visitor);
            });
        }
    }

    private Optional<String> objectionToNewcomer(Connection connection) {
        if (!settings.admits(connection.peer())) {
            return Optional.of("it is not in 'allow'");
        }
        return shared.isFull()
                ? Optional.of("the server is at its limit of " + Shared.MAX_CLIENTS + " clients")
                : Optional.empty();
    }

    private Client welcome(Connection connection) {
        return shared.add(new Client(shared, Optional.of(connection)));
    }

    private void refuse(Connection connection, String reason) {
        scope.badInput("refused " + connection.peer().target() + ": " + reason);
        connection.abort(CloseReason.refused(reason));
    }

    private final class Visitor implements ConnectionHandler {
        private final Connection connection;
        private final long deadline;
        private final AgwDecoder decoder = new AgwDecoder();
        private final Timer patience = scope.timer(() -> sendAway("it did not log in"));
        private @Nullable Client client;

        Visitor(Connection connection, long deadline) {
            this.connection = connection;
            this.deadline = deadline;
            patience.startAt(deadline);
            waiting.add(this);
        }

        @Override
        public void received(Message message) {
            try {
                decoder.accept(message.bytes(), this::decoded);
            } catch (MalformedException e) {
                sendAway(String.valueOf(e.getMessage()));
            }
            if (client != null) {
                client.received(Message.stream(decoder.unread()));
            }
        }

        @Override
        public void closed(CloseReason reason) {
            leave();
        }

        /** Like the original, this ignores whatever comes before the login. */
        private void decoded(AgwFrame frame) {
            if (client != null) {
                client.handle(frame);
            } else if (frame.kind() == 'P' && waiting.contains(this)) {
                logIn(frame);
            }
        }

        private void logIn(AgwFrame frame) {
            String host = Endpoint.parse(connection.peer().target()).host();
            Optional<String> objection = objectionToNewcomer(connection);
            if (objection.isPresent()) {
                sendAway(objection.get());
            } else if (!guesses.admit(host, scope.now())) {
                sendAway("too many wrong logins; it may try again in a minute");
            } else if (settings.login().filter(login -> !login.matches(frame)).isPresent()) {
                sendAway("wrong user or password");
            } else {
                guesses.refund(host);
                leave();
                client = welcome(connection);
                connection.handleWith(client);
            }
        }

        private void sendAway(String reason) {
            leave();
            refuse(connection, reason);
        }

        private void leave() {
            patience.cancel();
            waiting.remove(this);
        }
    }
}

package radio.trellis.drats.internal.link;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.api.user.Throttle;

/** Greets the ratflector's callers and, if the sysop wants it, has them log in. */
final class Doorman {
    private static final Duration LOGIN_TIME = Duration.ofSeconds(30);

    private final Scope scope;
    private final LinkSettings.Ratflector settings;
    private final BiPredicate<Callsign, String> passwords;
    private final BiConsumer<Connection, Bytes> admit;
    private final Throttle guesses = new Throttle(5, Duration.ofMinutes(1));
    private final Set<Caller> callers = new LinkedHashSet<>();

    /** {@code admit} is given each connection that may stay, and what it has sent since. */
    Doorman(
            Scope scope,
            LinkSettings.Ratflector settings,
            BiPredicate<Callsign, String> passwords,
            BiConsumer<Connection, Bytes> admit) {
        this.scope = scope;
        this.settings = settings;
        this.passwords = passwords;
        this.admit = admit;
    }

    ConnectionHandler accept(Connection connection) {
        return new Caller(connection);
    }

    State save() {
        return State.part().put("guesses", guesses.save()).put("callers", callers, Caller::save);
    }

    void restore(State saved) {
        guesses.restore(saved.getPart("guesses"));
        for (State part : saved.getList("callers")) {
            scope.switchboard().reclaim(part.getLong("connection")).ifPresent(connection -> {
                Caller caller = new Caller(connection);
                caller.user = part.getString("user");
                caller.password = part.getString("password");
                connection.handleWith(caller);
                caller.lines.add(part.getBytes("lines"));
                if (!caller.password.isEmpty()) {
                    caller.check();
                }
            });
        }
    }

    private final class Caller implements ConnectionHandler {
        private final Connection connection;
        private final LoginLines lines = new LoginLines();
        private final Timer deadline;
        private String user = "";
        private String password = "";

        Caller(Connection connection) {
            this.connection = connection;
            this.deadline = scope.after(LOGIN_TIME, () -> refuse("500 Too slow"));
            callers.add(this);
        }

        State save() {
            return State.part()
                    .put("connection", connection.id())
                    .put("user", user)
                    .put("password", password)
                    .put("lines", lines.rest());
        }

        @Override
        public void opened() {
            if (!settings.allow().isEmpty() && !settings.allow().admits(connection.peer())) {
                refuse("500 Not allowed from this address");
            } else if (settings.login()) {
                connection.send("101 Authorization required\r\n");
            } else {
                letIn("100 Authentication not required");
            }
        }

        @Override
        public void received(Message message) {
            lines.add(message.bytes());
            try {
                while (password.isEmpty() && callers.contains(this)) {
                    Optional<String> line = lines.next();
                    if (line.isEmpty()) {
                        return;
                    }
                    take(line.get().split(" ", 2));
                }
            } catch (MalformedException e) {
                refuse("501 Line too long");
            }
        }

        @Override
        public void closed(CloseReason reason) {
            leave();
        }

        private void take(String[] words) {
            if (words.length < 2 || !words[0].equalsIgnoreCase(user.isEmpty() ? "USER" : "PASS")) {
                refuse("501 Expected USER, then PASS");
            } else if (user.isEmpty()) {
                user = words[1];
                connection.send("102 USER okay\r\n");
            } else if (guesses.admit(host(), scope.now())) {
                password = words[1];
                check();
            } else {
                refuse("500 Too many tries");
            }
        }

        private void check() {
            connection.pause();
            scope.offload(
                    () -> Callsign.tryParse(user)
                            .filter(call -> passwords.test(call, password))
                            .isPresent(),
                    this::checked,
                    failure -> checked(false));
        }

        private void checked(boolean right) {
            connection.resume();
            if (right && callers.contains(this)) {
                guesses.refund(host());
                letIn("200 Authorized");
            } else {
                refuse("500 Not authorized");
            }
        }

        private String host() {
            return Endpoint.parse(connection.peer().target()).host();
        }

        private void letIn(String answer) {
            leave();
            connection.send(answer + "\r\n");
            admit.accept(connection, lines.rest());
        }

        private void refuse(String answer) {
            leave();
            scope.counter("callers refused").increment();
            scope.badInput("the ratflector told " + connection.peer() + ": " + answer);
            connection.send(answer + "\r\n");
            connection.close();
        }

        private void leave() {
            deadline.cancel();
            callers.remove(this);
        }
    }
}

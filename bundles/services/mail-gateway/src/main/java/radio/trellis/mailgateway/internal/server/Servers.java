package radio.trellis.mailgateway.internal.server;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.user.Levels;
import radio.trellis.api.user.Throttle;
import radio.trellis.api.user.User;
import radio.trellis.api.user.Users;
import radio.trellis.mailgateway.internal.Settings;

/** The SMTP and POP3 listeners, and what their sessions share. */
public final class Servers {
    /** For each protocol. Each has a thread. */
    static final int MAX_CLIENTS = 8;

    /** As many large messages move at once as could come to this, and at least one. */
    private static final int ROOM_FOR_MESSAGES = 2 << 20;

    private static final Logger LOG = LoggerFactory.getLogger(Servers.class);

    private final Scope scope;
    private final Settings settings;
    private final Mail mail;
    private final Users users;
    private final Semaphore turns;
    private final Object conversions = new Object();
    private final Throttle guesses = new Throttle(5, Duration.ofSeconds(30));
    private final Map<Client, Protocol> clients = new ConcurrentHashMap<>();

    private enum Protocol {
        SMTP("421 4.3.2 "),
        POP3("-ERR ");

        private final String refusal;

        Protocol(String refusal) {
            this.refusal = refusal;
        }

        Message refusing(String reason) {
            return Message.text(refusal + reason + "\r\n");
        }
    }

    public Servers(Scope scope, Settings settings, Mail mail, Users users, Optional<State> inherited) {
        this.scope = scope;
        this.settings = settings;
        this.mail = mail;
        this.users = users;
        this.turns = new Semaphore(Math.max(1, ROOM_FOR_MESSAGES / mail.maxSize()), true);
        inherited.ifPresent(this::restore);
        settings.smtp().ifPresent(endpoint -> listen(endpoint, Protocol.SMTP));
        settings.pop3().ifPresent(endpoint -> listen(endpoint, Protocol.POP3));
    }

    /** Stops every session at its next read. One that is under TLS, or not there by the deadline, is closed. */
    public void saveTo(State state, long deadline) throws InterruptedException {
        List<State> saved = new ArrayList<>();
        Map<Client, Protocol> open = Map.copyOf(clients);
        open.keySet().forEach(client -> client.wire.freeze());
        // One that has yet to resume must get as far as its first read, where alone it can be saved.
        open.keySet().forEach(Client::start);
        for (Client client : open.keySet()) {
            client.awaitEnd(deadline);
        }
        open.forEach((client, protocol) -> client.save()
                .ifPresentOrElse(
                        part -> {
                            saved.add(part.put("protocol", protocol.name()));
                            client.wire.connection().sendIfAbandoned(protocol.refusing("The gateway has stopped"));
                        },
                        () -> client.wire.connection().close(CloseReason.stopped("the gateway is being replaced"))));
        synchronized (guesses) {
            state.put("clients", saved, part -> part).put("guesses", guesses.save());
        }
    }

    /** Lets the threads end, and leaves the connections alone. */
    public void stop() {
        clients.keySet().forEach(client -> client.wire.freeze());
    }

    Settings settings() {
        return settings;
    }

    Mail mail() {
        return mail;
    }

    /** Held while a message is converted, which takes several times its size in memory. */
    Object conversions() {
        return conversions;
    }

    Semaphore turns() {
        return turns;
    }

    Instant now() {
        return scope.wallClock();
    }

    void count(String counter) {
        scope.execute(() -> scope.counter(counter).increment());
    }

    Optional<User> authenticate(Endpoint peer, String name, String password) {
        synchronized (guesses) {
            if (!guesses.admit(peer.host(), scope.now())) {
                return Optional.empty();
            }
        }
        Optional<User> user = Callsign.tryParse(name).flatMap(call -> users.authenticate(call, password));
        if (user.isPresent()) {
            synchronized (guesses) {
                guesses.refund(peer.host());
            }
        } else {
            LOG.warn("A mail program at {} failed to log in", peer.host());
            count("logins failed");
        }
        return user;
    }

    boolean mayTransmit(MailAddress user) {
        return users.find(Callsign.parse(user.name()))
                .filter(found -> found.level() >= Levels.USER)
                .isPresent();
    }

    void ended(Client client) {
        clients.remove(client);
    }

    private void listen(Endpoint endpoint, Protocol protocol) {
        scope.switchboard().listen(Address.tcp(endpoint), connection -> {
            if (!settings.allow().isEmpty() && !settings.allow().admits(connection.peer())) {
                return refuse(connection, protocol, "This address is not allowed");
            }
            if (Collections.frequency(clients.values(), protocol) >= MAX_CLIENTS) {
                return refuse(connection, protocol, "Too many sessions; try again later");
            }
            Client client = add(protocol, connection);
            client.start();
            return client.wire;
        });
    }

    private ConnectionHandler refuse(Connection connection, Protocol protocol, String reason) {
        scope.badInput(connection.peer() + ": " + reason);
        connection.send(protocol.refusing(reason));
        connection.close(CloseReason.refused(reason));
        return message -> {};
    }

    private Client add(Protocol protocol, Connection connection) {
        Client client = protocol == Protocol.SMTP ? new SmtpClient(this, connection) : new Pop3Client(this, connection);
        clients.put(client, protocol);
        return client;
    }

    private void restore(State state) {
        guesses.restore(state.getPart("guesses"));
        for (State saved : state.getList("clients")) {
            scope.switchboard().reclaim(saved.getLong("connection")).ifPresent(connection -> {
                Client client = add(Protocol.valueOf(saved.getString("protocol")), connection);
                client.restore(saved);
                connection.handleWith(client.wire);
                // Not before the update is over: the commands that it reads again need every route to be back.
                scope.execute(client::start);
            });
        }
    }
}

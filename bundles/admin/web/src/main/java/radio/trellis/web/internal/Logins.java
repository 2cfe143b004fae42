package radio.trellis.web.internal;

import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.user.Levels;
import radio.trellis.api.user.Throttle;
import radio.trellis.api.user.User;
import radio.trellis.api.user.Users;

/**
 * Who is logged in. A login is a token in the Authorization header and never a cookie, so a browser does not lend it
 * to another site's request, nor to another server on the same host.
 */
final class Logins {
    private static final Logger LOG = LoggerFactory.getLogger(Logins.class);
    private static final Duration LIFE = Duration.ofHours(12);
    private static final int MAX_SESSIONS = 16;
    private static final int MAX_FORM = 4096;
    private static final String BEARER = "Bearer ";

    private final Scope scope;
    private final LongSupplier clock;
    private final Services services;
    private final Throttle tries = new Throttle(5, Duration.ofMinutes(1));
    private final Map<String, Session> sessions = new LinkedHashMap<>();

    Logins(Scope scope, LongSupplier clock, Services services) {
        this.scope = scope;
        this.clock = clock;
        this.services = services;
    }

    void addTo(Router router) {
        router.open("POST /api/login", this::logIn);
        router.sysop("POST /api/logout", (request, session) -> {
            end(session);
            return Reply.done("Logged out.");
        });
        router.sysop(
                "GET /api/terminal",
                (request, session) -> Reply.json(session.terminal().toJson()));
        router.sysop("POST /api/terminal/open", (request, session) -> {
            scope.execute(() -> session.terminal().dial(scope.switchboard(), session.call()));
            return Reply.done("Connecting.");
        });
        router.sysop("POST /api/terminal/close", (request, session) -> {
            session.terminal().hangUp();
            return Reply.done("Disconnecting.");
        });
        router.sysop("POST /api/terminal/send", (request, session) -> {
            request.readForm(MAX_FORM);
            session.terminal().type(request.field("line"));
            return Reply.done("Sent.");
        });
    }

    /** The request's login, if it is still good and its user is still a sysop. */
    Optional<Session> find(Request request) {
        return request.header("Authorization")
                .filter(header -> header.startsWith(BEARER) && request.isPrivate())
                .flatMap(header -> unexpired(header.substring(BEARER.length())))
                .filter(session -> services.find(Users.class)
                        .flatMap(users -> users.find(session.call()))
                        .filter(Logins::isSysop)
                        .isPresent());
    }

    synchronized State save() {
        return State.part().put("tries", tries.save()).put("sessions", sessions.values(), Session::save);
    }

    synchronized void restore(State saved) {
        tries.restore(saved.getPart("tries"));
        for (State state : saved.getList("sessions")) {
            Session session = Session.restore(state, scope.switchboard());
            sessions.put(session.token(), session);
        }
    }

    private Reply logIn(Request request) throws IOException {
        if (!request.isPrivate()) {
            throw new Refusal(403, "A login needs TLS or loopback. See certificate in [web].");
        }
        request.readForm(MAX_FORM);
        Callsign call = Callsign.parse(request.field("call"));
        String password = request.field("password");
        String client = request.client().getHostAddress();
        admit(client);
        if (services.need(Users.class)
                .authenticate(call, password)
                .filter(Logins::isSysop)
                .isEmpty()) {
            scope.execute(() -> scope.badInput("a failed login as " + call + " from " + client));
            throw new Refusal(403, "That is not a sysop's callsign and password.");
        }
        LOG.info("{} logged in from {}", call, client);
        return Reply.json(Reply.object("token", begin(call, client), "call", call.toString()));
    }

    private synchronized void admit(String client) {
        if (!tries.admit(client, clock.getAsLong())) {
            throw new Refusal(429, "Too many failed logins. Wait a minute.");
        }
    }

    private synchronized String begin(Callsign call, String client) {
        tries.refund(client);
        if (sessions.size() >= MAX_SESSIONS) {
            end(sessions.values().iterator().next());
        }
        byte[] secret = new byte[32];
        Tokens.RANDOM.nextBytes(secret);
        String token = HexFormat.of().formatHex(secret);
        sessions.put(token, new Session(token, call, clock.getAsLong() + LIFE.toNanos(), new PromptTerminal()));
        return token;
    }

    private synchronized Optional<Session> unexpired(String token) {
        List.copyOf(sessions.values()).stream()
                .filter(session -> session.endsAt() <= clock.getAsLong())
                .forEach(this::end);
        return Optional.ofNullable(sessions.get(token));
    }

    private synchronized void end(Session session) {
        sessions.remove(session.token());
        session.terminal().hangUp();
    }

    private static boolean isSysop(User user) {
        return user.level() >= Levels.SYSOP;
    }

    /** Java's security classes are loaded only once somebody logs in. */
    private static final class Tokens {
        static final SecureRandom RANDOM = new SecureRandom();

        private Tokens() {}
    }
}

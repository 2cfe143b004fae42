package radio.trellis.prompt.internal;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.api.time.Timer;

/** The node prompt: answers at the node's callsign and alias, and keeps a {@link Session} for each caller. */
public final class Prompt implements Service {
    private static final int STATE_VERSION = 1;

    /** Of text that waits for slow stations, over all sessions. Past it, only short answers are given. */
    static final int MAX_BYTES_WAITING = 4 * 1024 * 1024;

    private static final int SHORT_ANSWER = 512;

    /** Commands come and go while plugins start or are replaced, so {@code command-levels} is judged once they rest. */
    static final Duration SETTLING = Duration.ofSeconds(5);

    private final Scope scope;
    private final Settings settings;
    private final Surroundings surroundings;
    private final Counter bytesWaiting;
    private final Troubles troubles;
    private final Texts texts;
    private final CommandTable commands;
    private final Routing routing;
    private final SysopLogin login;
    private final Ping ping;
    private final Set<Session> sessions = new LinkedHashSet<>();
    private volatile boolean retired;

    public Prompt(Scope scope, Settings settings, Surroundings surroundings) {
        this.scope = scope;
        this.settings = settings;
        this.surroundings = surroundings;
        this.bytesWaiting = scope.counter("bytes waiting");
        this.troubles = new Troubles(scope);
        this.texts = new Texts(surroundings.home().text(), troubles);
        this.commands = new CommandTable(surroundings.added(), settings, texts);
        this.routing = new Routing(scope, settings, surroundings.nodeCalls());
        this.login = new SysopLogin(scope, settings, surroundings);
        this.ping = new Ping(this);
        routing.addTo(commands);
        new Reports(this, texts).addTo(commands);
        login.addTo(commands);
        ping.addTo(commands);

        Timer settled = scope.after(SETTLING, this::checkLevels);
        surroundings.added().watch(() -> scope.execute(() -> settled.start(SETTLING)));
        bytesWaiting.set(0);
        for (Callsign call : surroundings.nodeCalls()) {
            scope.switchboard().listen(Address.call(call), this::admit);
        }
        scope.switchboard().listen(PromptSession.AUTHENTICATED, this::admit);
        scope.inherited(STATE_VERSION).ifPresent(this::restore);
    }

    @Override
    public State save() {
        ping.interrupt();
        retired = true;
        return State.version(STATE_VERSION).put("login", login.save()).put("sessions", sessions, Session::save);
    }

    static Bytes lines(List<String> lines) {
        StringBuilder text = new StringBuilder();
        lines.forEach(
                line -> text.append(AirText.display(line.replace("\t", "    "))).append('\r'));
        return Bytes.utf8(text.toString());
    }

    /** An answer as LinBPQ gives it, with the node's name in front. Any thread may call this. */
    Bytes format(List<String> lines) {
        return lines.isEmpty()
                ? Bytes.EMPTY
                : Bytes.utf8(surroundings.nodeName() + "} ").concat(lines(lines));
    }

    Bytes greeting(Session session) {
        List<String> welcome = texts.forPort("welcome", session.port())
                .or(() -> settings.welcome().map(List::of))
                .orElseGet(() -> List.of("Welcome to " + surroundings.nodeName() + ". Enter ? for the commands."));
        return lines(welcome).concat(lines(texts.forPort("motd", session.port()).orElse(List.of())));
    }

    boolean hasRoomFor(Bytes text) {
        return text.length() <= SHORT_ANSWER || bytesWaiting.value() + text.length() <= MAX_BYTES_WAITING;
    }

    void forget(Session session) {
        sessions.remove(session);
        counter("sessions").set(sessions.size());
    }

    boolean isRetired() {
        return retired;
    }

    Scope scope() {
        return scope;
    }

    Counter counter(String name) {
        return scope.counter(name);
    }

    Counter bytesWaiting() {
        return bytesWaiting;
    }

    Settings settings() {
        return settings;
    }

    Surroundings surroundings() {
        return surroundings;
    }

    CommandTable commands() {
        return commands;
    }

    Routing routing() {
        return routing;
    }

    SysopLogin login() {
        return login;
    }

    Set<Session> sessions() {
        return sessions;
    }

    private void checkLevels() {
        List<String> unknown = commands.unknownLevels();
        if (unknown.isEmpty()) {
            troubles.clear("command-levels");
        } else {
            troubles.report(
                    "command-levels",
                    "command-levels names " + String.join(", ", unknown)
                            + ", but the prompt has no such command, so that level protects nothing");
        }
    }

    private Session admit(Connection connection) {
        Callsign caller =
                connection.peer().callsign().orElse(surroundings.identity().call());
        int level = connection.local().equals(PromptSession.AUTHENTICATED)
                ? surroundings.userLevel().apply(caller).orElse(settings.level())
                : settings.level();
        Session session = new Session(this, connection, caller, level);
        sessions.add(session);
        counter("sessions").set(sessions.size());
        return session;
    }

    private void restore(State saved) {
        login.restore(saved.getPart("login"));
        for (State session : saved.getList("sessions")) {
            scope.switchboard()
                    .reclaim(session.getLong("id"))
                    .ifPresent(connection -> admit(connection).restore(session));
        }
    }
}

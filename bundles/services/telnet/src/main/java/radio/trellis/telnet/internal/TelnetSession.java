package radio.trellis.telnet.internal;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.api.service.State;
import radio.trellis.api.terminal.Bridge;
import radio.trellis.api.terminal.LineReader;
import radio.trellis.api.terminal.Translator;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Timer;

/** One telnet client: logging in, then bridged to the node prompt. */
final class TelnetSession implements ConnectionHandler {
    private static final Duration LOGIN_PATIENCE = Duration.ofMinutes(1);
    private static final int MAX_LINE = 512;
    private static final int MAX_TRIES = 3;

    /** LinBPQ's prompts, which login scripts wait for. */
    private static final String ASK_USER = "user:";

    private static final String ASK_PASSWORD = "password:";

    private final TelnetServer server;
    private final Connection socket;
    private final String host;
    private final Translator translator;
    private final LineReader input = new LineReader(MAX_LINE);
    private final Timer deadline;
    private int tries;
    private boolean ended;
    private @Nullable String user;
    private @Nullable String password;
    private @Nullable Connection prompt;

    TelnetSession(TelnetServer server, Connection socket, Translator translator) {
        this.server = server;
        this.socket = socket;
        this.host = Endpoint.parse(socket.peer().target()).host();
        this.translator = translator;
        this.deadline = server.scope().after(LOGIN_PATIENCE, () -> turnAway("\rLogin timed out"));
    }

    String host() {
        return host;
    }

    boolean isLoggingIn() {
        return prompt == null;
    }

    void addTo(Table table) {
        table.add(
                prompt == null ? "(logging in)" : callsign().orElseThrow(),
                socket.peer().target());
    }

    @Override
    public void opened() {
        server.objectionTo(this).ifPresentOrElse(this::turnAway, () -> say(ASK_USER));
    }

    @Override
    public void received(Message message) {
        input.add(translator.toAir(message.bytes(), answer -> Bridge.send(socket, answer)));
        readLines();
    }

    @Override
    public void closed(CloseReason reason) {
        end(reason);
    }

    State save() {
        State state = State.part()
                .put("id", socket.id())
                .put("translator", translator.save())
                .put("input", input.save())
                .put("deadline", deadline)
                .put("tries", tries);
        Optional.ofNullable(user).ifPresent(typed -> state.put("user", typed));
        Optional.ofNullable(password).ifPresent(typed -> state.put("password", typed));
        Optional.ofNullable(prompt).ifPresent(connection -> state.put("prompt", connection.id()));
        return state;
    }

    void restore(State saved) {
        input.restore(saved.getPart("input"));
        saved.restore("deadline", deadline);
        tries = saved.getInt("tries");
        user = saved.has("user") ? saved.getString("user") : null;
        socket.handleWith(this);
        if (saved.has("prompt")) {
            server.scope()
                    .switchboard()
                    .reclaim(saved.getLong("prompt"))
                    .ifPresentOrElse(this::bridge, () -> server.scope().execute(() -> end(CloseReason.NORMAL)));
        } else if (saved.has("password")) {
            check(saved.getString("password"));
        }
    }

    private void readLines() {
        while (password == null && !ended) {
            Optional<LineReader.Line> line = input.next();
            if (line.isEmpty()) {
                socket.resume();
                return;
            }
            String text = line.get().text();
            if (user != null) {
                Bridge.send(socket, translator.hideTyping(false));
                say("\r");
                check(text);
            } else if (text.isBlank()) {
                say(ASK_USER);
            } else {
                user = text;
                Bridge.send(socket, translator.hideTyping(true));
                say(ASK_PASSWORD);
            }
        }
    }

    private void check(String typed) {
        password = typed;
        socket.pause();
        server.doorkeeper().check(new Doorkeeper.Request(host, callsign(), typed, () -> !ended, this::decided));
    }

    private void decided(Doorkeeper.Verdict verdict) {
        password = null;
        if (verdict == Doorkeeper.Verdict.ADMITTED) {
            Connection dialled = server.scope()
                    .switchboard()
                    .dial(
                            PromptSession.AUTHENTICATED.with(
                                    Address.FROM, callsign().orElseThrow()),
                            unused -> {});
            Bridge.send(dialled, input.takeRest());
            bridge(dialled);
        } else if (verdict == Doorkeeper.Verdict.TOO_MANY_TRIES) {
            turnAway("Too many failed logins - wait a few minutes");
        } else if (++tries == MAX_TRIES) {
            turnAway("Login incorrect");
        } else {
            user = null;
            say("Login incorrect\r" + ASK_USER);
            readLines();
        }
    }

    private void bridge(Connection toPrompt) {
        prompt = toPrompt;
        deadline.cancel();
        new Bridge(toPrompt, socket, translator).join(this::promptClosed, this::end);
    }

    private void promptClosed(CloseReason reason) {
        if (reason.kind() == CloseReason.Kind.UNREACHABLE) {
            say("Sorry, the node prompt is not running\r");
        }
        end(reason);
    }

    private Optional<Callsign> callsign() {
        return Optional.ofNullable(user).flatMap(Callsign::tryParse);
    }

    private void say(String text) {
        Bridge.send(socket, translator.toHost(Bytes.utf8(text)));
    }

    private void turnAway(String why) {
        say(why + "\r");
        end(CloseReason.refused(why.strip()));
    }

    void end(CloseReason reason) {
        ended = true;
        deadline.cancel();
        socket.close(reason);
        if (prompt != null) {
            prompt.close(reason);
        }
        server.forget(this);
    }
}

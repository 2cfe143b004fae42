package radio.trellis.prompt.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;
import radio.trellis.api.terminal.LineReader;
import radio.trellis.api.terminal.Translator;
import radio.trellis.api.time.Durations;
import radio.trellis.api.time.Timer;

/**
 * One station at the prompt. It takes a line only when the last one's answer has gone to the connection, and holds the
 * station off until then. So what a station types ahead waits, and goes to wherever its {@code C} leads.
 */
final class Session implements ConnectionHandler {
    static final int MAX_LINE = 256;

    private static final Duration COMMAND_PATIENCE = Duration.ofSeconds(60);
    private static final int MAX_ALIAS_DEPTH = 8;
    private static final int MAX_ANSWER = 256 * 1024;

    private final Prompt prompt;
    private final Connection connection;
    private final Callsign caller;
    private final LineReader input = new LineReader(MAX_LINE);
    private final List<String> substituted = new ArrayList<>();
    private final Outbox outbox;

    /** Limits the wait for a command while there is an errand, and else the wait for the station. */
    private final Timer timer;

    private int level;
    private int mistakes;
    private int substitutions;
    private boolean ended;
    private boolean owesReady;
    private @Nullable Errand errand;
    private @Nullable OnwardCall onward;
    private @Nullable String challenge;

    Session(Prompt prompt, Connection connection, Callsign caller, int level) {
        this.prompt = prompt;
        this.connection = connection;
        this.caller = caller;
        this.level = level;
        this.outbox = new Outbox(connection, prompt.bytesWaiting());
        this.timer = prompt.scope().timer(this::timedOut);
        timer.start(prompt.settings().idle());
    }

    Connection connection() {
        return connection;
    }

    Callsign caller() {
        return caller;
    }

    /** The radio port that the station came in on. */
    Optional<String> port() {
        return connection.peer().scheme().equals(Routing.AX25)
                ? connection.peer().place()
                : Optional.empty();
    }

    int level() {
        return level;
    }

    void setLevel(int newLevel) {
        level = newLevel;
    }

    Optional<OnwardCall> onward() {
        return Optional.ofNullable(onward);
    }

    @Override
    public void opened() {
        prompt.counter("callers").increment();
        queue(prompt.greeting(this));
        owesReady = true;
        proceed();
    }

    @Override
    public void received(Message message) {
        if (message.isStream()) {
            input.add(message.bytes());
            if (errand == null && onward == null) {
                timer.start(prompt.settings().idle());
            }
            proceed();
        }
    }

    @Override
    public void writable() {
        if (errand == null && onward == null) {
            timer.start(prompt.settings().idle());
        }
        proceed();
    }

    @Override
    public void closed(CloseReason reason) {
        hangUp(reason);
    }

    /** Runs the lines that have arrived, for as long as nothing has to be waited for. */
    void proceed() {
        while (isAtPrompt() && outbox.flush() && errand == null && onward == null) {
            if (!substituted.isEmpty()) {
                prompt.commands().run(this, substituted.remove(0));
                continue;
            }
            Optional<LineReader.Line> line = input.next();
            if (line.isEmpty()) {
                sayReady();
                connection.resume();
                return;
            }
            take(line.get());
        }
        if (isAtPrompt()) {
            connection.pause();
        }
    }

    void reply(String line) {
        reply(List.of(line));
    }

    /** Does nothing once the station is connected onward, where the text would corrupt its stream. */
    void reply(List<String> lines) {
        if (isAtPrompt()) {
            queue(prompt.format(lines));
        }
    }

    /** Answers a line that made no sense. Too many in a row are most likely another machine's prompt. */
    void mistake(String answer) {
        prompt.counter("invalid commands").increment();
        if (++mistakes == prompt.settings().maxErrors()) {
            reply("Too many invalid commands - disconnecting");
            hangUp(CloseReason.failed("too many invalid commands"));
        } else {
            reply(answer);
        }
    }

    void sayGoodbye() {
        prompt.settings().bye().ifPresent(line -> queue(Prompt.lines(List.of(line))));
        hangUp(CloseReason.NORMAL);
    }

    void hangUp(CloseReason reason) {
        if (!ended) {
            ended = true;
            timer.cancel();
            outbox.empty();
            connection.close(reason);
            onward().ifPresent(call -> call.hangUp(reason));
            prompt.forget(this);
        }
    }

    /** Makes the next line the answer to a login challenge. */
    void challenge(String question) {
        challenge = question;
    }

    Errand beginErrand() {
        Errand begun = new Errand(prompt, this);
        errand = begun;
        timer.start(COMMAND_PATIENCE);
        return begun;
    }

    void endErrand(Errand finished) {
        finished.giveUp();
        if (finished.equals(errand)) {
            errand = null;
            if (onward == null && !ended) {
                timer.start(prompt.settings().idle());
            }
        }
    }

    void executeNext(String line) {
        if (++substitutions > MAX_ALIAS_DEPTH) {
            mistake("Sorry, that alias leads back to itself");
        } else {
            substituted.add(line);
        }
    }

    void call(Route route, boolean stay) {
        if (!ended && onward == null) {
            timer.cancel();
            substituted.clear();
            onward = OnwardCall.dial(prompt, this, route, stay);
        }
    }

    /** Gives up the prompt's hold on the connection, and returns what was typed ahead. */
    Bytes leavePrompt(Translator translator) {
        outbox.empty();
        if (input.isAfterCr()) {
            translator.skipLineFeed();
        }
        return input.takeRest();
    }

    void returnToPrompt(Bytes answer) {
        onward = null;
        connection.handleWith(this);
        timer.start(prompt.settings().idle());
        queue(answer);
        proceed();
    }

    State save() {
        if (errand != null) {
            errand.salvage();
        }
        State state = State.part()
                .put("id", connection.id())
                .put("level", level)
                .put("mistakes", mistakes)
                .put("owes ready", owesReady)
                .put("input", input.save())
                .put("output", outbox.rest())
                .put("substituted", substituted, line -> State.part().put("line", line));
        if (errand == null) {
            state.put("idle", timer);
        }
        if (challenge != null) {
            state.put("challenge", challenge);
        }
        onward().ifPresent(call -> state.put("onward", call.save()));
        return state;
    }

    void restore(State saved) {
        level = saved.getInt("level");
        mistakes = saved.getInt("mistakes");
        owesReady = saved.getBoolean("owes ready");
        input.restore(saved.getPart("input"));
        saved.getList("substituted").forEach(line -> substituted.add(line.getString("line")));
        saved.restore("idle", timer);
        challenge = saved.has("challenge") ? saved.getString("challenge") : null;
        connection.handleWith(this);
        if (saved.has("onward")) {
            timer.cancel();
            onward = OnwardCall.restore(prompt, this, saved.getPart("onward")).orElse(null);
            if (onward == null) {
                prompt.scope().execute(() -> hangUp(CloseReason.NORMAL));
            }
        }
        // Nothing is sent yet: if this version fails to start, the predecessor returns with the same state.
        outbox.keep(saved.getBytes("output"));
        prompt.scope().execute(this::proceed);
    }

    private boolean isAtPrompt() {
        return !ended && (onward == null || !onward.isConnected());
    }

    private void take(LineReader.Line line) {
        String text = line.text().strip();
        String question = challenge;
        challenge = null;
        owesReady = true;
        substitutions = 0;
        int mistakesBefore = mistakes;
        if (question != null) {
            prompt.login().answer(this, question, text);
        } else if (line.tooLong()) {
            mistake("Sorry, a line has at most " + MAX_LINE + " bytes");
        } else if (!text.isEmpty()) {
            prompt.commands().run(this, text);
            mistakes = mistakes == mistakesBefore ? 0 : mistakes;
        }
    }

    private void sayReady() {
        if (owesReady && challenge == null) {
            prompt.settings().ready().ifPresent(line -> queue(Prompt.lines(List.of(line))));
        }
        owesReady = false;
    }

    private void queue(Bytes text) {
        boolean fits = outbox.rest().length() + text.length() <= MAX_ANSWER && prompt.hasRoomFor(text);
        outbox.add(fits ? text : prompt.format(List.of("Sorry, there is no room for so long an answer")));
    }

    private void timedOut() {
        if (errand == null) {
            reply("Idle for " + Durations.format(prompt.settings().idle()) + " - disconnecting");
            hangUp(CloseReason.timedOut("idle at the prompt"));
        } else {
            endErrand(errand);
            reply("Sorry, that command did not finish");
            proceed();
        }
    }
}

package radio.trellis.drats.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.drats.internal.link.Hub;
import radio.trellis.drats.internal.link.Pace;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Types;

/** Chat, pings and status, and the log of what was said. */
public final class Chat {
    public static final int MAX_TEXT = 4096;

    private static final int KEPT = 200;
    private static final Duration BROADCAST_SPREAD = Duration.ofSeconds(5);
    private static final Map<Character, String> STATUSES = Map.of('1', "online", '2', "unattended", '9', "offline");

    private final Scope scope;
    private final Hub hub;
    private final Settings.Station settings;
    private final Deque<Line> lines = new ArrayDeque<>();
    private final Map<String, CompletableFuture<String>> pings = new HashMap<>();

    /** Something that was said. */
    public record Line(Instant time, String from, String to, String text) {}

    Chat(Scope scope, Hub hub, Settings.Station settings) {
        this.scope = scope;
        this.hub = hub;
        this.settings = settings;
    }

    public List<Line> lines() {
        return List.copyOf(lines);
    }

    /** Text that does not fit one packet goes as several lines. */
    public void say(String to, String text) {
        Bytes rest = Bytes.utf8(text);
        if (text.isBlank() || rest.length() > MAX_TEXT) {
            throw new IllegalArgumentException("a line of chat has from 1 to " + MAX_TEXT + " bytes");
        }
        Pace pace = hub.pace(to);
        while (!rest.isEmpty()) {
            int end = pace.fitting(rest);
            // Never inside a character of UTF-8.
            while (end < rest.length() && (rest.at(end) & 0xC0) == 0x80) {
                end--;
            }
            require(send(to, Types.TEXT, rest.slice(0, end)));
            rest = rest.slice(end);
        }
        note(settings.name(), to, text);
    }

    /** The result is the station's answer. */
    public CompletableFuture<String> ping(String station) {
        require(send(station, Types.PING, Bytes.latin1("Ping Request")));
        pings.values().removeIf(CompletableFuture::isDone);
        return pings.computeIfAbsent(station, unused -> new CompletableFuture<>());
    }

    static void require(boolean sent) {
        if (!sent) {
            throw new IllegalArgumentException("no link can take it now; drats:links shows them");
        }
    }

    void received(Ddt2Frame frame, BooleanSupplier mayAnswer) {
        switch (frame.type()) {
            case Types.TEXT -> note(frame.source(), frame.destination(), frame.text());
            case Types.PING ->
                answer(frame, mayAnswer, () -> {
                    send(frame.source(), Types.PING_ANSWER, Bytes.utf8("Running Trellis " + settings.version()));
                    send(Ddt2Frame.EVERYONE, Types.STATUS, Bytes.utf8("2" + settings.status()));
                });
            case Types.ECHO -> answer(frame, mayAnswer, () -> send(frame.source(), Types.ECHO_ANSWER, frame.body()));
            case Types.PING_ANSWER ->
                Stream.of(frame.source(), Ddt2Frame.EVERYONE)
                        .filter(pings::containsKey)
                        .map(pings::remove)
                        .forEach(ping -> ping.complete(frame.source() + ": " + frame.text()));
            case Types.STATUS ->
                hub.stations()
                        .setStatus(
                                frame.source(),
                                STATUSES.getOrDefault(frame.text().charAt(0), "unknown") + ": "
                                        + frame.text().substring(1));
            default -> scope.counter("frames ignored").increment();
        }
    }

    State save() {
        return State.part()
                .put(
                        "lines",
                        lines,
                        line -> State.part()
                                .put("time", line.time().toEpochMilli())
                                .put("from", line.from())
                                .put("to", line.to())
                                .put("text", line.text()));
    }

    void restore(State saved) {
        for (State line : saved.getList("lines")) {
            lines.add(new Line(
                    Instant.ofEpochMilli(line.getLong("time")),
                    line.getString("from"),
                    line.getString("to"),
                    line.getString("text")));
        }
    }

    /** Everybody answers a broadcast, so each waits a while. */
    private void answer(Ddt2Frame frame, BooleanSupplier mayAnswer, Runnable answer) {
        if (frame.body().length() <= MAX_TEXT && mayAnswer.getAsBoolean()) {
            scope.after(
                    Duration.ofNanos(frame.isBroadcast() ? scope.random().nextLong(BROADCAST_SPREAD.toNanos()) : 0),
                    answer);
        }
    }

    private void note(String from, String to, String text) {
        lines.add(new Line(scope.wallClock(), from, to, text.substring(0, Math.min(MAX_TEXT, text.length()))));
        if (lines.size() > KEPT) {
            lines.remove();
        }
    }

    private boolean send(String to, int type, Bytes body) {
        return hub.send(new Ddt2Frame(settings.name(), to, Ddt2Frame.CHAT, type, 0, body));
    }
}

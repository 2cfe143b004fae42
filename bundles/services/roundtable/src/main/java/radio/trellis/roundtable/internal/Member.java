package radio.trellis.roundtable.internal;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;

/** One connected station: its commands, its lines, and its bulletin. */
final class Member implements ConnectionHandler {
    private static final int MAX_TEXT = 230;
    private static final int MAX_FRAME = 256;
    private static final String HELP = "JOIN name, LEAVE, WHO, AGAIN number, CQ, BROADCAST [to], BYE";
    private static final Pattern COMMAND =
            Pattern.compile("(?i)/?(?:WHO|LEAVE|BYE|CQ|HELP|\\?|BROADCAST|JOIN|(?:JOIN|BROADCAST)\\s+\\S+"
                    + "|(?:AGAIN|JOIN\\s+\\S+\\s+FROM)\\s+[0-9]{1,15})");
    private static final Pattern GROUP_NAME = Pattern.compile("[A-Z0-9]{1,6}");
    private static final Pattern LIKE_A_CALLSIGN = Pattern.compile("[A-Z0-9]{0,2}[A-Z][0-9]+[A-Z]+|[A-Z][0-9]+[A-Z]+");

    final Connection connection;
    final Callsign call;

    @Nullable
    Group group;

    boolean waiting;

    private final Roundtable server;
    private final Timer holdOff;
    private Bytes input = Bytes.EMPTY;
    /** Whether the last piece taken was cut short of its line's end. */
    private boolean midLine;

    private boolean afterReturn;
    private boolean gone;
    private @Nullable Callsign bulletinTo;

    Member(Roundtable server, Connection connection, Callsign call) {
        this.server = server;
        this.connection = connection;
        this.call = call;
        this.holdOff = server.scope.timer(this::work);
    }

    State save() {
        return State.part()
                .put("id", connection.id())
                .put("call", call)
                .put("group", group == null ? "" : group.name.toString())
                .put("waiting", waiting)
                .put("input", input)
                .put("midLine", midLine)
                .put("afterReturn", afterReturn)
                .put("bulletinTo", bulletinTo == null ? "" : bulletinTo.toString());
    }

    void restore(State saved) {
        group = Callsign.tryParse(saved.getString("group")).map(server::group).orElse(null);
        bulletinTo = Callsign.tryParse(saved.getString("bulletinTo")).orElse(null);
        waiting = saved.getBoolean("waiting");
        input = saved.getBytes("input");
        midLine = saved.getBoolean("midLine");
        afterReturn = saved.getBoolean("afterReturn");
        holdOff.start(Duration.ZERO);
    }

    boolean isInEarshot() {
        return server.air.reaches(connection.peer());
    }

    void tell(String line) {
        connection.send(line + "\r");
    }

    @Override
    public void opened() {
        tell(server.settings.call() + " roundtable: " + HELP);
    }

    @Override
    public void received(Message message) {
        input = input.concat(message.bytes());
        work();
    }

    @Override
    public void closed(CloseReason reason) {
        gone = true;
        work();
    }

    /** Takes what has been typed, as fast as the channel can carry it. */
    private void work() {
        for (int length = nextPiece(); length > 0; length = nextPiece()) {
            if (server.air.isBusy()) {
                connection.pause();
                holdOff.start(Duration.ofSeconds(1));
                return;
            }
            Bytes piece = input.slice(0, length);
            input = input.slice(length);
            take(piece);
        }
        connection.resume();
        if (gone) {
            server.remove(this);
        }
    }

    /** The length of a line with its end, or of a frame's worth of a longer one; 0 if there is neither yet. */
    private int nextPiece() {
        for (int i = 0; i < Math.min(input.length(), MAX_FRAME); i++) {
            if (isLineEnd(input.at(i))) {
                boolean pair =
                        input.at(i) == '\r' && i + 1 < Math.min(input.length(), MAX_FRAME) && input.at(i + 1) == '\n';
                return i + (pair ? 2 : 1);
            }
        }
        return gone || input.length() >= MAX_FRAME ? Math.min(input.length(), MAX_FRAME) : 0;
    }

    private void take(Bytes piece) {
        boolean continued = midLine;
        boolean restOfLineEnd = afterReturn && piece.equals(Bytes.of('\n'));
        int length = piece.length();
        afterReturn = piece.at(length - 1) == '\r';
        midLine = !isLineEnd(piece.at(length - 1));
        while (length > 0 && isLineEnd(piece.at(length - 1))) {
            length--;
        }
        String text = piece.slice(0, length).toLatin1().strip();
        if (bulletinTo != null) {
            if (!continued && text.equalsIgnoreCase("/EX")) {
                bulletinTo = null;
                tell("Broadcast ended");
            } else if (server.air.send(call, bulletinTo, piece)) {
                server.scope.counter("bulletin frames").increment();
            } else {
                tell("Not sent: no port is up");
            }
        } else if (length > MAX_TEXT && !continued) {
            tell("Not sent: a line has at most " + MAX_TEXT + " bytes");
        } else if (!continued && !restOfLineEnd && !text.isEmpty()) {
            line(text, piece.slice(0, length));
        }
    }

    private void line(String text, Bytes typed) {
        if (COMMAND.matcher(text).matches()) {
            String[] words =
                    text.toUpperCase(Locale.ROOT).replaceFirst("^/", "").split("\\s+", 2);
            obey(words[0], words.length > 1 ? words[1] : "");
        } else if (group != null) {
            server.say(this, group, typed);
        } else {
            tell("Not sent: JOIN a group first. " + HELP);
        }
    }

    private void obey(String command, String argument) {
        switch (command) {
            case "JOIN" -> join(argument);
            case "LEAVE" -> {
                tell(group == null ? "You are in no group" : "Left " + group.name);
                waiting = false;
                server.move(this, null);
            }
            case "WHO" -> server.who().lines().forEach(this::tell);
            case "AGAIN" ->
                connection.send(Message.stream(Optional.ofNullable(group)
                        .flatMap(joined -> joined.line(Long.parseLong(argument)))
                        .orElse(Bytes.latin1("Line " + argument + " is not kept in your group\r"))));
            case "CQ" -> {
                waiting = true;
                tell("WHO now lists you as waiting for a contact");
            }
            case "BROADCAST" -> broadcast(argument);
            case "BYE" -> connection.close();
            default -> tell(HELP);
        }
    }

    /** {@code name}, or {@code name FROM number} to be sent the lines that were missed. */
    private void join(String argument) {
        String[] words = argument.split("\\s+", -1);
        String name = words[0];
        // The name goes on the air as a frame's source, where it must not pass for somebody's callsign.
        if (!GROUP_NAME.matcher(name).matches() || LIKE_A_CALLSIGN.matcher(name).matches()) {
            tell("A group's name has up to six letters and digits, and is not a callsign");
        } else if (!server.hasRoomFor(Callsign.parse(name))) {
            tell("There are " + Roundtable.MAX_GROUPS + " groups already; see WHO");
        } else {
            Group joined = server.group(Callsign.parse(name));
            server.move(this, joined);
            waiting = false;
            long first = words.length > 1 ? joined.keptFrom(Long.parseLong(words[2])) : joined.next();
            tell("Joined " + name
                    + (isInEarshot()
                            ? " at " + server.settings.call() + ", next line " + joined.next()
                            : ", next line " + first + "; lines follow here"));
            if (!isInEarshot()) {
                joined.linesFrom(first).forEach(line -> connection.send(Message.stream(line)));
            }
        }
    }

    private void broadcast(String to) {
        Optional<Callsign> destination = to.isEmpty() ? Optional.of(Air.EVERYBODY) : Callsign.tryParse(to);
        if (!server.settings.mayBroadcast(call)) {
            tell("You may not broadcast here");
        } else if (destination.isEmpty()) {
            tell("A destination has up to six letters and digits, such as QST or ALERT");
        } else {
            bulletinTo = destination.get();
            tell("Broadcasting to " + bulletinTo + "; end with /EX");
        }
    }

    private static boolean isLineEnd(int value) {
        return value == '\r' || value == '\n';
    }
}

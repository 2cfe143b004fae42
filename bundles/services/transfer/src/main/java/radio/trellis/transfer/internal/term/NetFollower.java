package radio.trellis.transfer.internal.term;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.text.AirText;
import radio.trellis.api.time.Timer;

/**
 * Shows a roundtable's lines in order, and asks for those that were missed. It waits a random time first, and leaves
 * out what it hears another member ask for, so one request and one repeat serve everybody.
 */
final class NetFollower {
    static final Pattern LINE = Pattern.compile("[A-Z0-9#-]+ ([0-9]{1,15}): .*", Pattern.DOTALL);
    private static final Pattern MARKER = Pattern.compile("\\* lines ([0-9]{1,15})-([0-9]{1,15})");
    private static final int MAX_AHEAD = 1000;
    private static final int MAX_ASKED = 16;
    private static final long FIRST_SPREAD = Duration.ofSeconds(20).toNanos();
    private static final long ANSWER_TIME = Duration.ofSeconds(10).toNanos();
    private static final int MAX_DOUBLINGS = 4;
    private static final int MAX_FRUITLESS = 12;

    final Callsign group;

    private final Scope scope;
    private final Port port;
    private final Callsign own;
    private final Callsign server;
    private final Consumer<String> screen;
    private final Map<Long, String> early = new HashMap<>();
    private final Map<Long, Long> askedAt = new HashMap<>();
    private final Timer asking;
    private long next;
    private long latest;
    private int fruitless;

    NetFollower(
            Scope scope,
            Port port,
            Callsign own,
            Callsign server,
            Callsign group,
            long first,
            Consumer<String> screen) {
        this.scope = scope;
        this.port = port;
        this.own = own;
        this.server = server;
        this.group = group;
        this.screen = screen;
        this.next = first;
        this.latest = first - 1;
        this.asking = scope.timer(this::ask);
    }

    static String lost(long first, long last) {
        return "*** Lines " + first + " to " + last + " are lost";
    }

    /** After joining again. Returns false if the server has begun its numbers afresh. */
    boolean rejoined(long first) {
        if (first < next) {
            return false;
        }
        exists(first - 1);
        return true;
    }

    void stop() {
        asking.cancel();
    }

    void heard(Packet packet) {
        Frame frame = packet.frame().filter(Frame::isUi).orElse(null);
        if (frame == null || !packet.port().name().equals(port.name())) {
            return;
        }
        Bytes bytes = frame.uiInformation();
        bytes = bytes.toLatin1().endsWith("\r") ? bytes.slice(0, bytes.length() - 1) : bytes;
        String text = bytes.toLatin1();
        if (frame.destination().equals(server) && text.startsWith("AGAIN " + group + " ")) {
            Stream.of(text.split(" ", -1))
                    .skip(2)
                    .filter(word -> word.matches("[0-9]{1,15}"))
                    .map(Long::valueOf)
                    .filter(number -> number >= next && number < next + MAX_AHEAD)
                    .forEach(number -> askedAt.put(number, scope.now()));
        } else if (frame.source().equals(group) && frame.repeatedBy().equals(List.of(server))) {
            Matcher line = LINE.matcher(text);
            Matcher marker = MARKER.matcher(text);
            if (line.matches()) {
                arrived(Long.parseLong(line.group(1)), AirText.display(bytes));
            } else if (marker.matches()) {
                skipTo(Long.parseLong(marker.group(1)));
                exists(Long.parseLong(marker.group(2)));
            }
        }
    }

    private void arrived(long number, String line) {
        if (number >= next && number < next + MAX_AHEAD) {
            early.put(number, line);
            showWhatIsReady();
        }
        exists(number);
    }

    private void showWhatIsReady() {
        for (String line = early.remove(next); line != null; line = early.remove(next)) {
            screen.accept(line);
            next++;
        }
        askedAt.keySet().removeIf(number -> number < next);
    }

    private void skipTo(long oldestKept) {
        while (next < oldestKept) {
            long resume = Math.min(
                    oldestKept, early.keySet().stream().min(Long::compare).orElse(oldestKept));
            screen.accept(lost(next, resume - 1));
            next = resume;
            showWhatIsReady();
        }
    }

    private void exists(long number) {
        latest = Math.max(latest, number);
        fruitless = 0;
        if (next > latest) {
            asking.cancel();
        } else if (!asking.isRunning()) {
            asking.startAt(scope.now() + scope.random().nextLong(FIRST_SPREAD));
        }
    }

    private void ask() {
        StringJoiner numbers = new StringJoiner(" ");
        int count = 0;
        for (long number = next; number <= latest && number < next + MAX_AHEAD && count < MAX_ASKED; number++) {
            Long asked = askedAt.get(number);
            if (!early.containsKey(number) && (asked == null || scope.now() - asked > ANSWER_TIME)) {
                numbers.add(Long.toString(number));
                count++;
            }
        }
        if (count > 0) {
            port.transmit(
                    Frame.ui(server, own, List.of(), Pid.TEXT, Bytes.latin1("AGAIN " + group + " " + numbers + "\r")));
            fruitless++;
        }
        // A server that has gone is not called for ever: its next frame starts this again.
        if (fruitless < MAX_FRUITLESS) {
            asking.startAt(scope.now()
                    + ANSWER_TIME
                    + scope.random().nextLong(FIRST_SPREAD << Math.min(fruitless / 2, MAX_DOUBLINGS)));
        }
    }
}

package radio.trellis.web.internal;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.monitor.FrameFormatter;
import radio.trellis.api.port.Packet;

/** The latest frames of every port. They are decoded only when somebody looks. */
final class RecentFrames {
    private static final int MAX_FRAMES = 200;
    private static final Pattern NOT_TEXT = Pattern.compile("\\[SOB]|[\\x00-\\x08\\x0E-\\x1B\\xF8-\\xFF]");

    private record Seen(Packet packet, boolean sent) {}

    private final Deque<Seen> frames = new ArrayDeque<>();

    /** Numbers follow the node's clock, so they go on rising across an update. */
    private final Deque<Long> numbers = new ArrayDeque<>();

    synchronized void add(Packet packet, boolean sent) {
        numbers.add(Math.max(packet.time() / 1_000_000, numbers.isEmpty() ? 1 : numbers.getLast() + 1));
        frames.add(new Seen(packet, sent));
        if (frames.size() > MAX_FRAMES) {
            frames.remove();
            numbers.remove();
        }
    }

    List<Map<String, Object>> toJson(Request request, long now, Services services) {
        FrameFormatter formatter = services.need(FrameFormatter.class);
        List<Map<String, Object>> json = new ArrayList<>();
        after(request.number("after", 0)).forEach((number, seen) -> {
            Packet packet = seen.packet();
            List<String> lines = formatter.format(packet);
            boolean whole = request.isFromSysop()
                    || packet.frame().filter(RecentFrames::isForEverybody).isPresent();
            json.add(Reply.object(
                    "number",
                    number,
                    "time",
                    Instant.now().minusNanos(now - packet.time()).toString(),
                    "port",
                    packet.port().name(),
                    "direction",
                    seen.sent() ? "tx" : "rx",
                    "lines",
                    whole ? lines : List.of(heading(lines.get(0)))));
        });
        return json;
    }

    /** Beacons, APRS and NET/ROM broadcasts. Other UI frames, those of D-RATS and IP, may carry mail or a password. */
    private static boolean isForEverybody(Frame frame) {
        return frame.isUi()
                && (frame.uiPid() == Pid.NETROM
                        || (frame.uiPid() == Pid.TEXT
                                && !NOT_TEXT.matcher(frame.uiInformation().toLatin1())
                                        .find()));
    }

    /** A frame's addresses and control field. What a connection carries may be mail or a password. */
    static String heading(String firstLine) {
        return firstLine.substring(0, firstLine.indexOf('>', firstLine.indexOf('<')) + 1);
    }

    /** A number from the future is from before a restart, and so asks for everything. */
    private synchronized Map<Long, Seen> after(long last) {
        Map<Long, Seen> newer = new LinkedHashMap<>();
        Iterator<Seen> each = frames.iterator();
        for (long number : numbers) {
            Seen seen = each.next();
            if (number > last || last > numbers.getLast()) {
                newer.put(number, seen);
            }
        }
        return newer;
    }
}

package radio.trellis.digipeater.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.port.Heard;
import radio.trellis.api.port.Port;

/** Which port each digipeater callsign leads to. */
final class PortCalls {
    private final Map<Port, Callsign> calls = new LinkedHashMap<>();

    PortCalls(List<Port> ports) {
        ports.forEach(port -> port.call().ifPresent(call -> calls.put(port, call)));
    }

    Map<Port, Callsign> all() {
        return Collections.unmodifiableMap(calls);
    }

    /** Empty unless it is this node's turn to repeat the frame. */
    Optional<Crossing> route(Port entry, Frame frame) {
        int turn = frame.nextHop();
        Callsign entryCall = calls.get(entry);
        if (turn < 0 || entryCall == null) {
            return Optional.empty();
        }
        Callsign asked = frame.path().get(turn).call();
        Optional<Port> exit = asked.equals(entryCall) ? Optional.of(entry) : owner(asked, frame.destination());
        if (exit.isEmpty()) {
            return Optional.empty();
        }
        List<Hop> path = new ArrayList<>(frame.path());
        path.set(turn, new Hop(entryCall, true));
        return Optional.of(new Crossing(entry, exit.get(), frame, frame.withPath(path)));
    }

    /** Of several ports with one call, the one that last heard the destination; or else the first. */
    private Optional<Port> owner(Callsign asked, Callsign destination) {
        Port best = null;
        long bestHeardAt = Long.MIN_VALUE;
        for (Map.Entry<Port, Callsign> port : calls.entrySet()) {
            if (port.getValue().equals(asked)) {
                long heardAt =
                        port.getKey().heard(destination).map(Heard::lastAt).orElse(-1L);
                if (heardAt > bestHeardAt) {
                    best = port.getKey();
                    bestHeardAt = heardAt;
                }
            }
        }
        return Optional.ofNullable(best);
    }
}

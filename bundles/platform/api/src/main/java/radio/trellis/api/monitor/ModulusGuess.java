package radio.trellis.api.monitor;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.service.State;

/**
 * Guesses each link's modulus, since no frame states it. SABM and SABME settle it. On a link that was up before we
 * listened, the length of a supervisory frame does; until one is heard, the place of a known PID is the best clue. Any
 * thread may use it.
 */
public final class ModulusGuess {
    public static final int MAX_LINKS = 512;

    private static final Set<Integer> COMMON_PIDS = Set.of(Pid.TEXT, Pid.NETROM);
    private static final Set<Integer> RARE_PIDS = Set.of(Pid.ROSE, Pid.SEGMENT, Pid.IP, Pid.ARP);

    private record Link(String port, Callsign first, Callsign second) {
        static Link of(String port, Frame frame) {
            return frame.source().compareTo(frame.destination()) < 0
                    ? new Link(port, frame.source(), frame.destination())
                    : new Link(port, frame.destination(), frame.source());
        }
    }

    /** Whether each link is modulo 128; the one used longest ago comes first. */
    private final Map<Link, Boolean> links = new LinkedHashMap<>(16, 0.75f, true);

    /** Learns from a frame that a port received or sent. */
    public synchronized void observe(String port, Frame frame) {
        FrameType type = FrameType.of(frame.body().at(0));
        if (type == FrameType.SABM || type == FrameType.SABME) {
            remember(Link.of(port, frame), type == FrameType.SABME);
        } else if (type.isSupervisory() && frame.body().length() <= 2) {
            remember(Link.of(port, frame), frame.body().length() == 2);
        }
    }

    public MonitoredFrame takeApart(String port, Frame frame) {
        return MonitoredFrame.of(frame, isExtended(port, frame));
    }

    public synchronized State save() {
        return State.part()
                .put(
                        "links",
                        links.entrySet(),
                        link -> State.part()
                                .put("port", link.getKey().port())
                                .put("first", link.getKey().first())
                                .put("second", link.getKey().second())
                                .put("extended", link.getValue()));
    }

    public synchronized void restore(State saved) {
        for (State link : saved.getList("links")) {
            remember(
                    new Link(link.getString("port"), link.getCallsign("first"), link.getCallsign("second")),
                    link.getBoolean("extended"));
        }
    }

    private synchronized boolean isExtended(String port, Frame frame) {
        Bytes body = frame.body();
        FrameType type = FrameType.of(body.at(0));
        if (type != FrameType.I) {
            // Only modulo 128 lets a supervisory frame be longer than one octet.
            return type.isSupervisory() && body.length() > 1;
        }
        Boolean known = links.get(Link.of(port, frame));
        return known != null ? known : body.length() > 2 && likelihood(body.at(2)) > likelihood(body.at(1));
    }

    private void remember(Link link, boolean extended) {
        links.put(link, extended);
        if (links.size() > MAX_LINKS) {
            links.remove(links.keySet().iterator().next());
        }
    }

    private static int likelihood(int pid) {
        return COMMON_PIDS.contains(pid) ? 2 : RARE_PIDS.contains(pid) ? 1 : 0;
    }
}

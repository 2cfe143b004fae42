package radio.trellis.monitor.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.service.State;

/**
 * Guesses each link's modulus, since no frame states it. SABM and SABME settle it. On a link that was up before we
 * listened, the length of a supervisory frame does; until one is heard, the place of a known PID is the best clue.
 */
final class ModulusGuess {
    static final int MAX_LINKS = 512;

    private static final Set<Integer> COMMON_PIDS = Set.of(Pid.TEXT, Pid.NETROM);
    private static final Set<Integer> RARE_PIDS = Set.of(Pid.ROSE, Pid.SEGMENT, Pid.IP, Pid.ARP);

    /** Whether each link is modulo 128; the one heard longest ago comes first. */
    private final Map<String, Boolean> links = new LinkedHashMap<>(16, 0.75f, true);

    /** Learns from a frame, and says whether it is modulo 128. */
    synchronized boolean follow(String port, Frame frame) {
        FrameType type = FrameType.of(frame.body().at(0));
        if (type == FrameType.SABM || type == FrameType.SABME) {
            remember(link(port, frame), type == FrameType.SABME);
        } else if (type.isSupervisory() && frame.body().length() <= 2) {
            remember(link(port, frame), frame.body().length() == 2);
        }
        return isExtended(port, frame);
    }

    synchronized boolean isExtended(String port, Frame frame) {
        Bytes body = frame.body();
        FrameType type = FrameType.of(body.at(0));
        if (type != FrameType.I) {
            // Only modulo 128 lets a supervisory frame be longer than one octet.
            return type.isSupervisory() && body.length() > 1;
        }
        Boolean known = links.get(link(port, frame));
        return known != null ? known : body.length() > 2 && likelihood(body.at(2)) > likelihood(body.at(1));
    }

    synchronized void saveTo(State state) {
        state.put(
                "links",
                links.entrySet(),
                link -> State.part().put("link", link.getKey()).put("extended", link.getValue()));
    }

    synchronized void restore(State state) {
        state.getList("links").forEach(link -> remember(link.getString("link"), link.getBoolean("extended")));
    }

    private void remember(String link, boolean extended) {
        links.put(link, extended);
        if (links.size() > MAX_LINKS) {
            links.remove(links.keySet().iterator().next());
        }
    }

    private static int likelihood(int pid) {
        return COMMON_PIDS.contains(pid) ? 2 : RARE_PIDS.contains(pid) ? 1 : 0;
    }

    private static String link(String port, Frame frame) {
        boolean inOrder = frame.source().compareTo(frame.destination()) < 0;
        return port + " "
                + (inOrder ? frame.source() + " " + frame.destination() : frame.destination() + " " + frame.source());
    }
}

package radio.trellis.netrom.internal.routing;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.PacketLength;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.netrom.internal.wire.Names;
import radio.trellis.netrom.internal.wire.NodesBroadcast;

/** Sends the table as NODES frames on one port, a frame at a time so that the channel stays usable. */
public final class Broadcaster {
    private static final Duration SOON = Duration.ofSeconds(2);

    /** However often it is asked, a port broadcasts no more often than this. */
    private static final Duration MIN_INTERVAL = Duration.ofMinutes(1);

    private static final Duration MIN_INTERVAL_ON_WIRE = Duration.ofSeconds(10);

    /** Even on a wire, frames are spaced so that a neighbour's socket buffer keeps up. */
    private static final long MIN_GAP = Duration.ofMillis(20).toNanos();

    private final Scope scope;
    private final RoutingTable table;
    private final String portName;
    private final PacketLength paclen;
    private final Timer start;
    private final Timer nextFrame;
    private Deque<Callsign> remaining = new ArrayDeque<>();
    private long notBefore;
    private boolean owed;

    public Broadcaster(Scope scope, RoutingTable table, String portName, PacketLength paclen) {
        this.scope = scope;
        this.table = table;
        this.portName = portName;
        this.paclen = paclen;
        this.start = scope.timer(this::broadcast);
        this.nextFrame = scope.timer(this::sendFrame);
    }

    /** Broadcasts in a moment, at a random one so that the neighbours who were prompted too do not collide. */
    public void broadcastSoon() {
        if (!start.isRunning()) {
            start.startAt(Math.max(notBefore, scope.now()) + scope.random().nextLong(SOON.toNanos()));
        }
    }

    /** Starts a broadcast, unless one is still going out. */
    public void broadcast() {
        start.cancel();
        if (!nextFrame.isRunning()) {
            remaining = new ArrayDeque<>();
            table.policy().applications().forEach(application -> remaining.add(application.call()));
            table.destinations().forEach(destination -> remaining.add(destination.call()));
            sendFrame();
        }
    }

    /** Makes up for a broadcast that the port was down for. */
    public void portIsUp() {
        if (owed) {
            broadcastSoon();
        }
    }

    public State save() {
        return State.part()
                .put("port", portName)
                .put("start", start)
                .put("next frame", nextFrame)
                .put("remaining", remaining, call -> State.part().put("call", call))
                .put("not before", notBefore)
                .put("owed", owed);
    }

    public void restore(State state) {
        start.cancel();
        state.restore("start", start);
        state.restore("next frame", nextFrame);
        state.getList("remaining").forEach(part -> remaining.add(part.getCallsign("call")));
        notBefore = state.getLong("not before");
        owed = state.getBoolean("owed");
    }

    private void sendFrame() {
        Port port =
                scope.ports().find(portName).filter(found -> found.state().up()).orElse(null);
        owed = port == null;
        if (port == null) {
            remaining.clear();
            return;
        }
        List<NodesBroadcast.Entry> entries = new ArrayList<>();
        int capacity = NodesBroadcast.capacity(paclen.paclen(port));
        while (entries.size() < capacity && !remaining.isEmpty()) {
            table.advertisement(remaining.remove()).ifPresent(entries::add);
        }
        while (!remaining.isEmpty() && table.advertisement(remaining.getFirst()).isEmpty()) {
            remaining.remove();
        }
        RoutingPolicy.OwnNode self = table.policy().self();
        Bytes information = new NodesBroadcast(self.alias(), entries).encode();
        port.transmit(Frame.ui(Names.NODES, self.call(), List.of(), Pid.NETROM, information));
        scope.counter("broadcast frames sent").increment();
        notBefore = scope.now() + (port.channel().isWire() ? MIN_INTERVAL_ON_WIRE : MIN_INTERVAL).toNanos();
        if (!remaining.isEmpty()) {
            long gap = Math.max(MIN_GAP, port.channel().airtime(information.length()));
            nextFrame.startAt(Math.max(scope.now(), port.clearAt()) + gap);
        }
    }
}

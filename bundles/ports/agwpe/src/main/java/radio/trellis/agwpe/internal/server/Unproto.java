package radio.trellis.agwpe.internal.server;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;

/**
 * One client's UI and raw frames on their way to the air. They enter a port's queue a few seconds' worth at a time, so
 * that a program that sends a flood keeps nobody else off the radio.
 */
final class Unproto {
    static final Duration HEAD_START = Duration.ofSeconds(10);

    /** About six minutes at 1200 bit/s. */
    static final int MAX_WAITING = 64 * 1024;

    private static final int FRAME_OVERHEAD = 32;

    private final Scope scope;

    /** By the port's name, since a reload may change its number. */
    private final Map<String, Lane> lanes = new TreeMap<>();

    private final Runnable onSent;
    private int cost;

    /** {@code onSent} is called when frames that had to wait have gone to their port. */
    Unproto(Scope scope, Runnable onSent) {
        this.scope = scope;
        this.onSent = onSent;
    }

    void send(Port port, Bytes frame) throws MalformedException {
        if (cost + frame.length() > MAX_WAITING) {
            scope.counter("frames not sent").increment();
            throw new MalformedException(MAX_WAITING / 1024 + " KiB of its frames are already waiting for the air");
        }
        Lane lane = lanes.computeIfAbsent(port.name(), Lane::new);
        lane.add(frame);
        lane.flush();
    }

    int waitingFor(int port) {
        return Stations.findPort(scope, port)
                .map(found -> lanes.get(found.name()))
                .map(lane -> lane.frames.size())
                .orElse(0);
    }

    boolean isEmpty() {
        return cost == 0;
    }

    State save() {
        return State.part()
                .put(
                        "lanes",
                        lanes.values(),
                        lane -> State.part()
                                .put("port", lane.name)
                                .put("sentAt", lane.sentAt)
                                .put("turn", lane.turn)
                                .put(
                                        "frames",
                                        lane.frames,
                                        frame -> State.part().put("bytes", frame)));
    }

    void restore(State state) {
        for (State saved : state.getList("lanes")) {
            Lane lane = lanes.computeIfAbsent(saved.getString("port"), Lane::new);
            lane.sentAt = saved.getLong("sentAt");
            saved.restore("turn", lane.turn);
            saved.getList("frames").forEach(frame -> lane.add(frame.getBytes("bytes")));
        }
    }

    /** What waits for one port. */
    private final class Lane {
        private final String name;
        private final Deque<Bytes> frames = new ArrayDeque<>(2);
        private final Timer turn = scope.timer(() -> {
            flush();
            onSent.run();
        });

        /** When this lane's last frame should have left the air. The next may then follow, however busy the port. */
        private long sentAt;

        Lane(String name) {
            this.name = name;
        }

        void add(Bytes frame) {
            frames.add(frame);
            cost += frame.length() + FRAME_OVERHEAD;
        }

        void flush() {
            Optional<Port> port = scope.ports().find(name);
            while (!frames.isEmpty()) {
                long due = Math.min(sentAt, port.map(Port::clearAt).orElse(0L) - HEAD_START.toNanos());
                if (due > scope.now()) {
                    turn.startAt(due);
                    return;
                }
                Bytes frame = frames.remove();
                cost -= frame.length() + FRAME_OVERHEAD;
                if (port.isPresent() && port.get().transmit(frame)) {
                    sentAt = port.get().clearAt();
                } else {
                    scope.counter("frames not sent").increment();
                }
            }
        }
    }
}

package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.Set;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Port;
import radio.trellis.api.time.Scheduler;

/** What is known of who holds a port's channel, and for how long this node has. A TNC tells neither. */
final class Occupancy {
    static final long TAIL = Duration.ofMillis(20).toNanos();

    /** Lets a TNC unkey, and others key up, before more follows a transmission that was full. */
    private static final long REST = Duration.ofMillis(250).toNanos();

    private static final Set<Integer> USUAL_PIDS =
            Set.of(Pid.TEXT, Pid.NETROM, Pid.IP, Compression.LAST, Compression.MORE);

    private final Scheduler clock;
    private final Port port;

    /** The airtime of the transmission that is under way, or waiting in the TNC. */
    private long used;

    private long finishedAt;
    private long heardAt = -1;
    private long heardBeforeAt = -1;
    private long heardUntil;

    Occupancy(Scheduler clock, Port port) {
        this.clock = clock;
        this.port = port;
    }

    /** Whether a frame of any link asks for an answer. The modulus is guessed, and a wrong guess costs only time. */
    static boolean isPoll(Frame frame) {
        Bytes body = frame.body();
        FrameType type = FrameType.of(body.at(0));
        boolean extended = !type.isUnnumbered()
                && body.length() > 1
                && (type != FrameType.I
                        || !USUAL_PIDS.contains(body.at(1))
                        || (body.length() > 2 && body.at(2) == Pid.TEXT));
        return frame.isCommand() && (extended ? body.at(1) & 0x01 : body.at(0) & 0x10) != 0;
    }

    void heard(Frame frame, int length) {
        Channel channel = port.channel();
        if (channel.fullDuplex()) {
            return;
        }
        long airtime = channel.airtime(length);
        boolean moreFollows = FrameType.of(frame.body().at(0)) == FrameType.I && !isPoll(frame);
        heardBeforeAt = heardAt;
        heardAt = clock.now();
        heardUntil = heardAt + (moreFollows ? airtime : 0);
        if (port.queued() == 0 && used > 0) {
            // What should have gone out while this frame was on the air has not, and is still in the TNC.
            boolean heldBack = finishedAt > heardAt - airtime + TAIL;
            finishedAt = heldBack ? heardAt + used : finishedAt;
            used = heldBack ? used : 0;
        }
    }

    void queued(Bytes frame) {
        Channel channel = port.channel();
        used += (used == 0 && !channel.isWire() ? channel.keyUpTime() + TAIL : 0) + channel.airtime(frame);
    }

    /** The port says that a frame has left the air. */
    void finished() {
        finishedAt = clock.now();
    }

    /** An answer proves that the transmission is over. */
    void transmissionEnded() {
        used = port.queued() == 0 ? 0 : used;
    }

    long used() {
        if (port.queued() > 0) {
            // Digipeaters and beacons use the port too.
            used = Math.max(used, port.clearAt() - clock.now());
        } else if (port.channel().fullDuplex() || clock.now() >= restedAt()) {
            used = 0;
        }
        return used;
    }

    /** When a new transmission may begin. */
    long restedAt() {
        return REST + (port.queued() > 0 ? port.clearAt() : Math.max(finishedAt, heardUntil));
    }

    /** Until when the channel is known or likely to be in use, so that no answer can begin. */
    long busyUntil() {
        return port.channel().fullDuplex() ? 0 : restedAt() - REST;
    }

    /** When a frame was last heard before the one that is being handled. */
    long heardBeforeAt() {
        return heardBeforeAt;
    }

    /** When the channel was last in use before the frame that is being handled. */
    long quietSince() {
        return port.channel().fullDuplex() ? 0 : Math.max(heardBeforeAt, Math.min(finishedAt, heardAt));
    }

    void restore(long savedUsed) {
        used = savedUsed;
        finishedAt = used > 0 ? port.clearAt() : 0;
    }
}

package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.Set;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Scheduler;

/** What is known of who holds a port's channel, and for how long this node has. A TNC tells neither. */
final class Occupancy {
    private static final int REPLY_LENGTH = 80;
    private static final long TAIL = Duration.ofMillis(20).toNanos();

    /** Lets a TNC unkey, and others key up, before more follows a transmission that was full. */
    private static final long REST = Duration.ofMillis(250).toNanos();

    /** A TNC with the customary persistence hardly ever waits longer on a clear channel. */
    private static final long LONGEST_ACCESS = Duration.ofSeconds(3).toNanos();

    private static final int SHORT_FRAME = 64;
    private static final long FRAME_MEMORY = Duration.ofMinutes(1).toNanos();

    private static final Set<Integer> USUAL_PIDS =
            Set.of(Pid.TEXT, Pid.NETROM, Pid.IP, Compression.LAST, Compression.MORE);

    private final Scheduler clock;
    private final Port port;
    private final long maxTransmit;
    private final TncBacklog backlog;

    /** The airtime of the transmission that is under way, or waiting in the TNC. */
    private long used;

    private long finishedAt;
    private long heardAt = -1;
    private long heardBeforeAt = -1;
    private long heardUntil;
    private long longestFrame;
    private long longestFrameAt;

    Occupancy(Scheduler clock, Port port, long maxTransmit) {
        this.clock = clock;
        this.port = port;
        this.maxTransmit = maxTransmit;
        this.backlog = new TncBacklog(maxTransmit + LONGEST_ACCESS);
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
        backlog.heard(airtime, clock.now());
        boolean moreFollows = FrameType.of(frame.body().at(0)) == FrameType.I && !isPoll(frame);
        heardBeforeAt = heardAt;
        heardAt = clock.now();
        heardUntil = heardAt + (moreFollows ? airtime : 0);
        if (airtime > blindTime() * 3 / 4 && length > SHORT_FRAME) {
            longestFrame = Math.max(airtime, blindTime());
            longestFrameAt = heardAt;
        }
        if (port.queued() == 0 && used > 0) {
            // What should have gone out while this frame was on the air has not, and is still in the TNC.
            boolean heldBack = finishedAt > heardAt - airtime + TAIL;
            finishedAt = heldBack ? heardAt + used : finishedAt;
            used = heldBack ? used : 0;
        }
    }

    /** How long the channel may have been busy with no sign of it, since a frame is heard only once it has ended. */
    long blindTime() {
        return clock.now() - longestFrameAt < FRAME_MEMORY ? longestFrame : 0;
    }

    /** The port has just been given so much airtime. */
    void queued(long airtime) {
        used += (used == 0 && airtime > 0 ? keying() : 0) + airtime;
        if (!port.channel().fullDuplex()) {
            backlog.add(airtime, port.clearAt());
        }
    }

    TncBacklog backlog() {
        return backlog;
    }

    /** When there will be room within {@code max-transmit} for a reply, or for a link's turn; 0 if there is now. */
    long roomAt(boolean forReply) {
        long fullAt = maxTransmit - port.channel().airtime(REPLY_LENGTH);
        if (used() > Math.max(0, forReply ? fullAt : maxTransmit / 4)) {
            return restedAt();
        }
        return backlog.airtime(clock.now()) > 0 && taken() > fullAt ? backlog.shrinksAt() : 0;
    }

    long roomForReply() {
        return maxTransmit - taken();
    }

    long roomForBurst() {
        return roomAfter(taken());
    }

    /** The room for a burst however much replies have taken, unless an earlier burst may still be in the TNC. */
    long leastRoom() {
        return roomAfter(Math.max(keying(), maxTransmit / 4));
    }

    /** The port says that a frame has left the air. */
    void finished() {
        finishedAt = clock.now();
    }

    /** An answer proves that the transmission is over. */
    void transmissionEnded() {
        used = port.queued() == 0 ? 0 : used;
    }

    private long used() {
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

    State save() {
        return State.part()
                .put("used", used())
                .put("backlog", backlog.airtime(clock.now()))
                .put("longestFrame", longestFrame)
                .put("longestFrameAt", longestFrameAt);
    }

    void restore(State saved) {
        used = saved.getLong("used");
        finishedAt = used > 0 ? port.clearAt() : 0;
        backlog.add(saved.getLong("backlog"), port.clearAt());
        longestFrame = saved.getLong("longestFrame");
        longestFrameAt = saved.getLong("longestFrameAt");
    }

    /** How long the next transmission may already be. */
    private long taken() {
        return Math.max(used(), keying() + backlog.airtime(clock.now()));
    }

    /** Some is left for the replies and polls that may join a burst while it waits in the TNC. */
    private long roomAfter(long taken) {
        long reply = port.channel().airtime(REPLY_LENGTH);
        return maxTransmit - taken - reply - Math.min(2 * reply, maxTransmit / 32);
    }

    private long keying() {
        return port.channel().keyUpTime() + TAIL;
    }
}

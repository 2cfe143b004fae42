package radio.trellis.drats.internal.link;

import java.time.Duration;
import radio.trellis.drats.internal.wire.Deframer;

/** How far a connection's reader is behind. Frames are dropped before a flood from others could cost it the link. */
final class Backlog {
    /** Room for a whole window of blocks, or the longest frame, after the connection has stopped being writable. */
    private static final int SLACK = Deframer.MAX_FRAME;

    private static final Duration STALL = Duration.ofMinutes(1);

    private long excess;
    private long since;

    /** Whether so many more bytes may be sent. */
    boolean admit(boolean writable, int bytes, long now) {
        if (excess == 0) {
            since = now;
        }
        excess = writable ? 0 : excess + bytes;
        return excess <= SLACK;
    }

    boolean isStalled(long now) {
        return excess > 0 && now - since > STALL.toNanos();
    }
}

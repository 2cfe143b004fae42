package radio.trellis.drats.internal.link;

import java.time.Duration;
import radio.trellis.api.common.Bytes;
import radio.trellis.drats.internal.wire.Classic;

/**
 * What the way to a station can carry, from which block size, window and time-outs follow.
 *
 * @param room the bytes of body that fit in one packet
 * @param escaped whether escapes use up that room
 * @param bitrate 0 for a wire
 * @param hops how many digipeaters repeat each packet
 * @param backlog how long what is already queued will take to leave
 */
public record Pace(int room, boolean escaped, int bitrate, int hops, Duration backlog) {
    public static final int UNLIMITED = 4096;
    public static final Pace WIRE = new Pace(UNLIMITED, false, 0, 0, Duration.ZERO);

    /** The slow data of D-STAR. */
    static final int DSTAR_BITRATE = 950;

    private static final int MAX_WINDOW = 8;
    private static final int BURST_SECONDS = 8;
    private static final int PACKET_OVERHEAD = 80;
    private static final Duration TURN = Duration.ofSeconds(1);

    /** D-RATS waits up to 2 s before each burst, and a ratflector may have a radio behind it. */
    private static final Duration THINKING = Duration.ofSeconds(6);

    /** How many of the first bytes of some data fit in one frame. */
    public int fitting(Bytes data) {
        return escaped ? Classic.fitting(data, room) : Math.min(room, data.length());
    }

    /** How many blocks to send before asking about them. */
    public int window(int blockSize) {
        int blocks = bitrate / Byte.SIZE * BURST_SECONDS / Math.min(room, blockSize);
        return bitrate == 0 ? MAX_WINDOW : Math.max(2, Math.min(MAX_WINDOW, blocks));
    }

    /** How long to wait for the answer to a burst that has just been queued. */
    public Duration patience(int packets, int bytes) {
        Duration burst = airtime(bytes + packets * PACKET_OVERHEAD);
        Duration answer = airtime(PACKET_OVERHEAD);
        return (backlog.compareTo(burst) > 0 ? backlog : burst)
                .plus(burst.plus(TURN).multipliedBy(hops))
                .plus(answer.plus(TURN).multipliedBy(hops + 1L))
                .plus(THINKING);
    }

    private Duration airtime(int bytes) {
        return bitrate == 0
                ? Duration.ZERO
                : Duration.ofSeconds((long) bytes * Byte.SIZE).dividedBy(bitrate);
    }
}

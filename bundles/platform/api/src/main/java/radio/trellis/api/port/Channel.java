package radio.trellis.api.port;

import java.time.Duration;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Fcs;

/**
 * What a port's channel is like, from which airtime follows.
 *
 * @param bitrate on the air; 0 is a wire with no airtime
 * @param txDelay from keying the transmitter to the first frame
 */
public record Channel(int bitrate, Duration txDelay, boolean fullDuplex) {
    public static final Channel WIRE = new Channel(0, Duration.ZERO, true);

    private static final long NANOS_PER_SECOND = 1_000_000_000L;
    private static final int FLAG_BITS = 8;

    /** HDLC stuffs one bit into every 62 of random data. */
    private static final int BITS_PER_STUFFED_BIT = 62;

    private static final int ONES_BEFORE_STUFFING = 5;

    /** For each run of ones so far and each octet: five times the bits stuffed, plus the run that is left. */
    private static final byte[] STUFFING = stuffingTable();

    public static Channel halfDuplex(int bitrate, Duration txDelay) {
        return new Channel(bitrate, txDelay, false);
    }

    public boolean isWire() {
        return bitrate == 0;
    }

    /** Nanoseconds from keying the transmitter to the first frame. */
    public long keyUpTime() {
        return isWire() ? 0 : txDelay.toNanos();
    }

    /** Nanoseconds that a frame of this many bytes takes, with its FCS, a flag and typical bit stuffing. */
    public long airtime(int length) {
        long bits = (long) (length + Fcs.LENGTH) * Byte.SIZE;
        return nanos(bits + bits / BITS_PER_STUFFED_BIT);
    }

    /** Nanoseconds that this very frame takes, with the bits that are stuffed into it. */
    public long airtime(Bytes frame) {
        if (isWire()) {
            return 0;
        }
        Bytes sent = Fcs.append(frame);
        long bits = (long) sent.length() * Byte.SIZE;
        int ones = 0;
        for (int i = 0; i < sent.length(); i++) {
            int step = STUFFING[(ones << Byte.SIZE) | sent.at(i)];
            bits += step / ONES_BEFORE_STUFFING;
            ones = step % ONES_BEFORE_STUFFING;
        }
        return nanos(bits);
    }

    private static byte[] stuffingTable() {
        byte[] table = new byte[ONES_BEFORE_STUFFING << Byte.SIZE];
        for (int index = 0; index < table.length; index++) {
            int step = index >> Byte.SIZE;
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                step += ((index >> bit) & 1) == 0 ? -(step % ONES_BEFORE_STUFFING) : 1;
            }
            table[index] = (byte) step;
        }
        return table;
    }

    private long nanos(long frameBits) {
        return isWire() ? 0 : (frameBits + FLAG_BITS) * NANOS_PER_SECOND / bitrate;
    }
}

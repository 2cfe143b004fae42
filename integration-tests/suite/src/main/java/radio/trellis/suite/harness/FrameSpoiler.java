package radio.trellis.suite.harness;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Loses chosen frames in clean G3RUH audio. It demodulates just enough to find where a frame starts, and inverts a few
 * bits of its address. The carrier stays.
 */
final class FrameSpoiler implements Consumer<short[]> {
    private static final int FLAG = 0x7E;
    private static final int FIRST_SPOILT_BIT = 40;
    private static final int SPOILT_BITS = 5;
    private static final int OUTSIDE_A_FRAME = FIRST_SPOILT_BIT + 1;

    /** The scrambler's polynomial is 1 + x^12 + x^17. */
    private static final int SHORT_TAP = 12;

    private static final int LONG_TAP = 17;

    private final double bitsPerSample;
    private final BooleanSupplier loseNext;
    private double phase;
    private boolean high;
    private int scrambled;
    private int lastLevel;
    private int lastOctet;
    private int bitsSinceFlag = OUTSIDE_A_FRAME;
    private int zeros;
    private int bitsToSpoil;

    FrameSpoiler(double samplesPerBit, BooleanSupplier loseNext) {
        this.bitsPerSample = 1 / samplesPerBit;
        this.loseNext = loseNext;
    }

    @Override
    public void accept(short[] samples) {
        if (samples.length == 0) {
            carrierLost();
        }
        for (int i = 0; i < samples.length; i++) {
            zeros = samples[i] == 0 ? zeros + 1 : 0;
            if (zeros * bitsPerSample > 1) {
                carrierLost();
            }
            if ((samples[i] > 0) != high) {
                high = !high;
                phase = 0.5;
            }
            phase += bitsPerSample;
            if (phase >= 1) {
                phase--;
                middleOfBit();
            }
            if (bitsToSpoil > 0) {
                samples[i] = (short) -samples[i];
            }
        }
    }

    private void carrierLost() {
        bitsSinceFlag = OUTSIDE_A_FRAME;
        bitsToSpoil = 0;
    }

    private void middleOfBit() {
        scrambled = (scrambled << 1) | (high ? 1 : 0);
        int level = (scrambled ^ (scrambled >> SHORT_TAP) ^ (scrambled >> LONG_TAP)) & 1;
        lastOctet = ((lastOctet << 1) | (level == lastLevel ? 1 : 0)) & 0xFF;
        lastLevel = level;
        bitsSinceFlag = lastOctet == FLAG ? 0 : bitsSinceFlag + 1;
        boolean lost = bitsSinceFlag == FIRST_SPOILT_BIT && loseNext.getAsBoolean();
        bitsToSpoil = lost ? SPOILT_BITS : Math.max(0, bitsToSpoil - 1);
    }
}

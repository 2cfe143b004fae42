package radio.trellis.b2f.internal.lzhuf;

import java.util.Arrays;

/** The fixed code of a match's distance: a canonical prefix code for the high part, then six plain bits. */
final class DistanceCode {
    static final int LOW_BITS = 6;
    private static final int[] CODES_OF_LENGTH = {0, 0, 0, 1, 3, 8, 12, 24, 16};
    private static final int[] CODE = new int[64];
    private static final int[] LENGTH = new int[64];
    private static final int[] HIGH_PART = new int[256];

    static {
        int high = 0;
        int first = 0;
        for (int length = 1; length <= Byte.SIZE; length++) {
            for (int i = 0; i < CODES_OF_LENGTH[length]; i++) {
                int span = 1 << (Byte.SIZE - length);
                CODE[high] = first / span;
                LENGTH[high] = length;
                Arrays.fill(HIGH_PART, first, first + span, high++);
                first += span;
            }
        }
    }

    private DistanceCode() {}

    static void write(int distance, BitWriter out) {
        int high = (distance - 1) >> LOW_BITS;
        out.write(CODE[high], LENGTH[high]);
        out.write((distance - 1) & ((1 << LOW_BITS) - 1), LOW_BITS);
    }

    static int highPart(int nextEightBits) {
        return HIGH_PART[nextEightBits];
    }

    static int length(int highPart) {
        return LENGTH[highPart];
    }
}

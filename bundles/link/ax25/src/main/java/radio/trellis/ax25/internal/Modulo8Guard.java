package radio.trellis.ax25.internal;

/**
 * Tells an early frame from an old one at modulo 8.
 *
 * <p>Quirk: LinBPQ uses SREJ with a window of 7 whatever was agreed, so the same number may be a new frame or a repeat
 * from one cycle before. A repeat is possible only back to the sender's V(A). That is one of the N(R) values that were
 * sent to it, and within a window of the newest frame seen. A frame is kept only when no such value allows a repeat.
 */
final class Modulo8Guard {
    private static final int MODULUS = 8;

    /** Bit n is set if the sender's V(A) may be V(R) - n. */
    private int candidates = 1;

    void acknowledged() {
        candidates |= 1;
    }

    /** V(R) has gone up by one. */
    void advanced() {
        candidates = (candidates << 1) & 0xFF;
    }

    /** A frame this far past V(R) has come, and is not a repeat. */
    void sawNew(int offset) {
        candidates &= withinWindowOf(offset);
    }

    boolean isNew(int offset) {
        return (candidates & withinWindowOf(offset)) != 0 && candidates >> (MODULUS - offset) == 0;
    }

    int save() {
        return candidates;
    }

    void restore(int saved) {
        candidates = saved;
    }

    private static int withinWindowOf(int offset) {
        return (1 << Math.max(0, MODULUS - 1 - offset)) - 1;
    }
}

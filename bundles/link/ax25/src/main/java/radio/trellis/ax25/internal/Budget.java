package radio.trellis.ax25.internal;

/** The bytes that all links hold between them. Past the limit each keeps only what it needs to make progress. */
final class Budget {
    private static final long LIMIT = 6L << 20;

    private long held;

    void add(long bytes) {
        held += bytes;
    }

    boolean isSpent() {
        return held > LIMIT;
    }
}

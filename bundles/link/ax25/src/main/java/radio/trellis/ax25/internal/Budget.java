package radio.trellis.ax25.internal;

/** Bytes of one kind that all links hold between them. */
final class Budget {
    private final long limit;

    private long held;

    Budget(long limit) {
        this.limit = limit;
    }

    void add(long bytes) {
        held += bytes;
    }

    boolean isSpent() {
        return held > limit;
    }
}

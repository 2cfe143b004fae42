package radio.trellis.rose.internal.engine;

/** The bytes of data that all calls hold between them. */
final class Budget {
    private static final long LIMIT = 8L * 1024 * 1024;

    private long held;

    void add(int bytes) {
        held += bytes;
    }

    boolean isSpent() {
        return held > LIMIT;
    }
}

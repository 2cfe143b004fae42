package radio.trellis.agwpe.internal.server;

import java.time.Duration;
import radio.trellis.api.service.State;

/**
 * Quirk: Pat asks {@code Y}, sends {@code D}, then asks {@code Y} until the answer is not 0. On a wire, or within the
 * node, the data can be acknowledged before it asks, and it would wait for ever. So the first answer that follows
 * closely on such a pair is at least 1.
 */
final class WriteWatch {
    private static final long CLOSELY = Duration.ofSeconds(1).toNanos();

    private long askedUntil = -1;
    private long expectedUntil = -1;

    void wrote(long now) {
        expectedUntil = now <= askedUntil ? now + CLOSELY : -1;
    }

    int report(int outstanding, long now) {
        int least = now <= expectedUntil ? 1 : 0;
        expectedUntil = -1;
        askedUntil = now + CLOSELY;
        return Math.max(least, outstanding);
    }

    State save() {
        return State.part().put("askedUntil", askedUntil).put("expectedUntil", expectedUntil);
    }

    void restore(State state) {
        askedUntil = state.getLong("askedUntil");
        expectedUntil = state.getLong("expectedUntil");
    }
}

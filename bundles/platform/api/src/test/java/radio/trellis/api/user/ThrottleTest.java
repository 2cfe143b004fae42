package radio.trellis.api.user;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ThrottleTest {
    private static final long MINUTE = Duration.ofMinutes(1).toNanos();

    private final Throttle throttle = new Throttle(2, Duration.ofMinutes(1));

    @Test
    void allowsABurstAndThenOneAnInterval() {
        List<Boolean> admitted = Stream.of(0L, 0L, 0L, MINUTE - 1, MINUTE, MINUTE)
                .map(now -> throttle.admit("a", now))
                .toList();
        assertEquals(List.of(true, true, false, false, true, false), admitted);
    }

    @Test
    void aFloodOfKeysForgetsNoDebt() {
        throttle.admit("a", 0);
        throttle.admit("a", 0);
        assertEquals(
                4096 - 1,
                IntStream.range(0, 5000)
                        .filter(key -> throttle.admit("k" + key, 0))
                        .count());
        assertFalse(throttle.admit("a", 0));
        assertTrue(throttle.admit("b", MINUTE));
    }
}

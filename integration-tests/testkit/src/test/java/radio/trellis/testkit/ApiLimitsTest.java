package radio.trellis.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.connection.Address;
import radio.trellis.api.user.Throttle;

class ApiLimitsTest {
    @Test
    @Limit("core: An address")
    void anAddressThatIsTooLongIsRefused() {
        assertEquals(506, Address.parse("local:" + "x".repeat(506)).target().length());
        assertEquals(
                "an address has at most 512 characters",
                assertThrows(IllegalArgumentException.class, () -> Address.parse("local:" + "x".repeat(507)))
                        .getMessage());
    }

    @Test
    @Limit("core: Callers that one login or rate limit keeps count of")
    void whileTooManyCallersAreInDebtANewOneMustWait() {
        Throttle throttle = new Throttle(2, Duration.ofMinutes(1));
        assertTrue(IntStream.range(0, 4096).allMatch(i -> throttle.admit("caller " + i, 0)));

        assertFalse(throttle.admit("one more", 0));
        assertTrue(throttle.admit("one more", Duration.ofMinutes(1).toNanos()));
    }
}

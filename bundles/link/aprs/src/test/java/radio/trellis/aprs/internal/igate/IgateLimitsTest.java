package radio.trellis.aprs.internal.igate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.testkit.Checks;
import radio.trellis.testkit.Limit;

class IgateLimitsTest {
    @Test
    @Limit("aprs: Stations in each of the IGate's lists")
    void theStationNotedLongestAgoIsForgotten() {
        Recent recent = new Recent(Duration.ofHours(1));
        for (int i = 0; i <= Recent.CAPACITY; i++) {
            recent.note("N" + i, i);
        }

        assertFalse(recent.has("N0", Recent.CAPACITY));
        assertTrue(recent.has("N1", Recent.CAPACITY));
    }

    @Test
    @Limit("aprs: The IGate's filter")
    void aFilterThatWouldNotFitTheLoginLineIsRefused() {
        assertEquals(List.of(), Checks.problems(new IgateCheck(), "[igate]\nfilter = " + "x".repeat(440)));
        assertEquals(
                List.of("filter: a filter has up to 440 ASCII characters, such as r/49/-72/50"),
                Checks.problems(new IgateCheck(), "[igate]\nfilter = " + "x".repeat(441)));
    }
}

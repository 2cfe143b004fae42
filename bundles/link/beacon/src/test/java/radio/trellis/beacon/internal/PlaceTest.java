package radio.trellis.beacon.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.time.Instant;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PlaceTest {
    @Test
    void reportsMatchTheExamplesOfTheAprsSpecification() {
        Place place = new Place(Place.parseLatitude("49 03.50 n"), Place.parseLongitude("-72.02917"), "/>");
        assertEquals("!4903.50N/07201.75W>", place.position());
        assertEquals(
                ";LEADER   *092345z4903.50N/07201.75W>", place.object("LEADER", Instant.parse("2026-01-09T23:45:10Z")));
    }

    @Test
    void roundingCarriesIntoTheDegree() {
        assertEquals("!3400.00SI00900.00E&", new Place(-33.99999, 8.999999, "I&").position());
    }

    @Test
    void anAngleThatCouldMeanSomethingElseIsRefused() {
        for (String typed : List.of("91", "-49 N", "49 E", "49 60.0 N", "49,05", "4903.50N", "NaN", "")) {
            assertThrows(IllegalArgumentException.class, () -> Place.parseLatitude(typed), typed);
        }
    }

    @Property(seed = "1", tries = 200)
    void whatIsSentReadsBackWithinAHundredthOfAMinute(
            @ForAll @IntRange(min = -1_800_000, max = 1_800_000) int tenThousandths) {
        double longitude = tenThousandths / 10_000.0;
        String sent = new Place(0, longitude, "/#").position();
        assertEquals(
                longitude, Place.parseLongitude(sent.substring(10, 13) + " " + sent.substring(13, 19)), 1 / 6000.0);
    }
}

package radio.trellis.beacon.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.testkit.Checks;
import radio.trellis.testkit.Limit;

class BeaconLimitsTest {
    @Test
    @Limit("beacon: A beacon or an identification")
    void aTextThatMakesMoreThan256BytesIsRefused() {
        String position = "[beacon b]\nlatitude = 49\nlongitude = -72\ntext = ";
        assertEquals(List.of(), Checks.problems(new BeaconCheck(), position + "x".repeat(236)));
        assertEquals(
                List.of("text: the text has 237 bytes; the limit is 236"),
                Checks.problems(new BeaconCheck(), position + "x".repeat(237)));
        assertEquals(
                List.of("text: the text has 257 bytes; the limit is 256"),
                Checks.problems(new IdCheck(), "[id]\ntext = " + "é".repeat(128) + "x"));
    }
}

package radio.trellis.web.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChannelLoadTest {
    private final ChannelLoad load = new ChannelLoad();

    @Test
    void airtimeIsAShareOfItsStepAndOutlastsAnUpdate() {
        load.note("vhf", Duration.ofSeconds(100), at(0));
        load.note("vhf", Duration.ofSeconds(102), at(5));
        load.note("vhf", Duration.ofSeconds(105), at(19));
        ChannelLoad successor = new ChannelLoad();
        successor.restore(load.save());
        successor.note("vhf", Duration.ofSeconds(115), at(45));

        assertEquals(List.of(25L, 0L, 50L, 0L), successor.percentages("vhf", at(60)));
    }

    @Test
    void onlyAnHourIsKept() {
        load.note("vhf", Duration.ZERO, at(0));
        load.note("vhf", Duration.ofSeconds(10), at(1));

        assertEquals(50, load.percentages("vhf", at(3599)).get(0));
        assertEquals(Collections.nCopies(180, 0L), load.percentages("vhf", at(3600)));
    }

    private static long at(int seconds) {
        return Duration.ofSeconds(seconds).toNanos();
    }
}

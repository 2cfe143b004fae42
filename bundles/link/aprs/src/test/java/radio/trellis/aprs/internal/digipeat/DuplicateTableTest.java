package radio.trellis.aprs.internal.digipeat;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;

class DuplicateTableTest {
    private static final Duration WINDOW = Duration.ofSeconds(30);
    private static final Callsign SOURCE = Callsign.parse("N0SRC");
    private static final Callsign APRS = Callsign.parse("APRS");

    @Test
    void twentyThousandDistinctPacketsASecondAreAllNewAndAllRememberedAcrossAHandover() {
        DuplicateTable table = new DuplicateTable(WINDOW);
        int count = 35 * 20_000;
        long spacing = Duration.ofSeconds(1).toNanos() / 20_000;
        for (int i = 0; i < count; i++) {
            assertFalse(table.contains(packet(i), i * spacing));
            table.add(packet(i), i * spacing);
        }
        DuplicateTable successor = new DuplicateTable(WINDOW);
        successor.restore(table.save());
        assertEquals(600_000, successor.size(count * spacing));
        assertTrue(successor.contains(packet(count - 599_999), count * spacing));
        assertFalse(successor.contains(packet(count - 620_001), count * spacing));
    }

    @Property(seed = "1", tries = 200)
    void aPacketIsKnownForTheWindowAndAtMostASecondLonger(
            @ForAll @Size(max = 80) List<@IntRange(max = 9999) Integer> steps) {
        DuplicateTable table = new DuplicateTable(WINDOW);
        Map<Long, Long> addedAt = new HashMap<>();
        long now = 0;
        for (int step : steps) {
            now += Duration.ofMillis(step).toNanos();
            long packet = packet(step % 12);
            Duration age = Duration.ofNanos(now - addedAt.getOrDefault(packet, Long.MIN_VALUE / 2));
            if (table.contains(packet, now)) {
                assertTrue(age.compareTo(WINDOW.plusSeconds(1)) < 0);
            } else {
                assertTrue(age.compareTo(WINDOW) >= 0);
                table.add(packet, now);
                addedAt.put(packet, now);
            }
        }
    }

    static long packet(int number) {
        return Fingerprint.of("vhf", Frame.ui(APRS, SOURCE, List.of(), Pid.TEXT, Bytes.latin1(">" + number)));
    }
}

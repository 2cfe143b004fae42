package radio.trellis.aprs.internal.digipeat;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.aprs.internal.digipeat.DuplicateTableTest.packet;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

class AprsLimitsTest {
    @Test
    @Limit("aprs: Packets in the duplicate table")
    void aFloodPushesOutTheOldestAndAFullTableSurvivesAnUpdate() {
        DuplicateTable table = new DuplicateTable(Duration.ofSeconds(30));
        for (int i = 0; i <= DuplicateTable.CAPACITY; i++) {
            table.add(packet(i), 0);
        }
        DuplicateTable successor = new DuplicateTable(Duration.ofSeconds(30));
        successor.restore(table.save());

        assertFalse(successor.contains(packet(0), 0));
        assertTrue(successor.contains(packet(25_000), 0));
        assertEquals(table.size(0), successor.size(0));
    }

    @Test
    @Limit("aprs: Packets in the viscous delay")
    void thePacketPastAFullViscousDelayIsDropped() {
        Simulation world = new Simulation(1);
        SimulatedNode node = world.node("N0DIG");
        RadioChannel wire = world.channel(0);
        node.port("inet", wire);
        ScriptedStation station = wire.station();
        AprsSettings usual = AprsSettings.defaults();
        AprsSettings viscous = new AprsSettings(
                List.of(),
                List.of(),
                usual.rules(),
                true,
                Duration.ofSeconds(5),
                usual.duplicateWindow(),
                usual.maxDelay());
        node.start("aprs", scope -> new AprsDigipeater(scope, viscous));
        for (int i = 0; i <= ViscousQueue.CAPACITY; i++) {
            station.sendUi("N0SRC>APRS,WIDE1-1:>" + i);
        }

        assertEquals(1024, station.listenFor(Duration.ofSeconds(6)).size());
        assertEquals(1, node.counter("aprs", "dropped as stale"));
    }
}

package radio.trellis.soak;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.api.common.Bytes;
import radio.trellis.soak.script.Runner;
import radio.trellis.soak.script.Trouble;
import radio.trellis.soak.world.SimulatedWorld;
import radio.trellis.soak.world.World;
import radio.trellis.suite.harness.TestBed;

/** A few simulated hours of the soak, and proof that it notices what it looks for. */
class SoakIT {
    private static final Duration HOUR = Duration.ofHours(1);

    @RegisterExtension
    final TestBed bed = new TestBed();

    private final World world = new SimulatedWorld(bed, 1);
    private final BusyNetwork network = new BusyNetwork(bed, world, bed.folder("hill"), Soak.SIMULATED).start();

    @Test
    void theNetworkComesThroughItsMishaps() {
        Mishaps mishaps = new Mishaps(world, network, false, 1);

        assertEquals(List.of(), new Run(bed, world, network, System.out).soak(mishaps, 1, HOUR.multipliedBy(4), HOUR));
    }

    @Test
    void aChangedByteAndALostLetterAreFoundEvenDuringAnOutage() {
        network.during(Trouble.NO_NEIGHBOUR, () -> {
            world.pass(Duration.ofMinutes(5));
            network.runners().forEach(Runner::nudge);
            network.vhf().spoil(frame -> frame.length() < 100 ? frame : changeLastByte(frame));
            world.pass(Duration.ofSeconds(10));
            String listed =
                    network.dale().shell("mail:list Q3USR").lines().toList().get(1);
            network.dale().shell("mail:delete " + listed.strip().split(" ", 2)[0]);
            world.pass(Duration.ofMinutes(10));
            network.vhf().spoil(frame -> frame);
        });

        List<String> faults = network.finish();

        for (String expected : List.of(
                "AX.25, .* a block differs at byte .*",
                "ROSE, .* a block differs at byte .*",
                "KISS server, .* a block differs at byte .*",
                "mail by B2F: acknowledged, and lost: .*")) {
            assertTrue(faults.stream().anyMatch(fault -> fault.matches(expected)), () -> expected + " in " + faults);
        }
        assertFalse(faults.stream().anyMatch(fault -> fault.startsWith("AXUDP")), faults::toString);
    }

    private static Bytes changeLastByte(Bytes frame) {
        int last = frame.length() - 1;
        return frame.slice(0, last).concat(Bytes.of((frame.at(last) + 1) % 256));
    }
}

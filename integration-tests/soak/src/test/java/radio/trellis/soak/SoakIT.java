package radio.trellis.soak;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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

        assertFound(
                faults,
                "AX.25, .* a block differs at byte .*",
                "ROSE, .* a block differs at byte .*",
                "KISS server, .* a (block|frame) differs at byte .*",
                "mail by B2F: acknowledged, and lost: .*");
        assertFalse(faults.stream().anyMatch(fault -> fault.startsWith("AXUDP")), faults::toString);
    }

    @Test
    void aSecondRepeatAndAServerThatTurnsUsersAwayAreFound() {
        Set<Bytes> doubled = new HashSet<>();
        network.vhf().listen(frame -> {
            if (frame.source().base().equals("Q7APR") && !frame.repeatedBy().isEmpty() && doubled.add(frame.encode())) {
                network.vhf().send(frame);
            }
        });
        network.hill().shell("dstar:revoke Q3RPT");
        network.hill().shell("config:remove ratflector");
        network.hill().shell("config:set user Q3TEL password=changed");
        network.dale().shell("config:set mail-route fbb address=ax25:inet/N0OFF");
        network.rest();
        network.runners().forEach(Runner::resume);

        assertFound(
                network.finish(),
                "APRS, .* repeated more than once.*",
                "open reflector, .*",
                "ratflector, .*",
                "mail by FBB back: acknowledged, and lost: .*",
                "Winlink telnet back: acknowledged, and lost: .*");
    }

    private static void assertFound(List<String> faults, String... patterns) {
        for (String expected : patterns) {
            assertTrue(faults.stream().anyMatch(fault -> fault.matches(expected)), () -> expected + " in " + faults);
        }
    }

    private static Bytes changeLastByte(Bytes frame) {
        int last = frame.length() - 1;
        return frame.slice(0, last).concat(Bytes.of((frame.at(last) + 1) % 256));
    }
}

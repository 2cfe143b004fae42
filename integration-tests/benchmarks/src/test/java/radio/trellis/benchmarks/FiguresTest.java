package radio.trellis.benchmarks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.suite.harness.AudioLoop;

/** The arithmetic behind the published figures. */
class FiguresTest {
    @Test
    void mediansAndPercentilesDoNotDependOnOrder() {
        assertEquals("3.0 (1.0-9.0)", new Samples(List.of(9.0, 1.0, 3.0, 2.0, 4.0)).medianAndRange());
        assertEquals(2.5, new Samples(List.of(9.0, 1.0, 3.0, 2.0)).median());
        Samples countdown =
                new Samples(IntStream.range(0, 300).mapToObj(i -> 300.0 - i).toList());
        assertEquals(297, countdown.percentile(99));
    }

    @Test
    void goodputIsTheShareOfTheTimeThatThePayloadAloneWouldTake() {
        // 32 KiB is 262,144 bits.
        assertEquals(
                50,
                trial(Pairing.KISS, 0).goodput(Duration.ofSeconds(2 * 262_144).dividedBy(9600)),
                1e-6);
        // 256 bytes in a frame of 275, with stuffing and a flag, make 91.3 %. One TXDELAY takes the rest.
        assertEquals(91.0, trial(Pairing.KISS, 0).ideal(), 0.05);
    }

    @Test
    void everyPairingLosesTheSameShareAndTheSameFrames() {
        List<Integer> lost = lostOf10000(Pairing.KISS, 0);
        assertEquals(2000, lost.size(), 150);
        assertEquals(lost, lostOf10000(Pairing.DIREWOLF, 0));
        assertNotEquals(lost, lostOf10000(Pairing.KISS, 1));
    }

    private static List<Integer> lostOf10000(Pairing pairing, int end) {
        BooleanSupplier losses = trial(pairing, 20).losses(end);
        return IntStream.range(0, 10_000)
                .filter(i -> losses.getAsBoolean())
                .boxed()
                .toList();
    }

    private static Trial trial(Pairing pairing, int loss) {
        return new Trial(pairing, AudioLoop.Modem.FAST, loss, 1);
    }
}

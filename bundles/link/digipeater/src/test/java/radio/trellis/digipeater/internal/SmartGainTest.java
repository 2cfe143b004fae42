package radio.trellis.digipeater.internal;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.ax25.internal.LinkSettings;
import radio.trellis.testkit.Terminal;

/** What acknowledging hop by hop gains, on virtual time. It prints the figures in docs/digipeater.md. */
class SmartGainTest {
    private static final int LENGTH = 30_000;
    private static final int SEEDS = 5;
    private static final Ax25Settings V22 = Ax25Settings.defaults();
    private static final Ax25Settings V20 = Ax25Settings.of(LinkSettings.DEFAULTS.with(Map.of("v22", false)));

    private record Scenario(Ax25Settings ends, double loss, List<Integer> bitrates) {
        /** The median over the seeds. */
        double goodput(boolean smart) {
            return IntStream.rangeClosed(1, SEEDS)
                    .mapToDouble(seed -> goodput(smart, seed))
                    .sorted()
                    .toArray()[SEEDS / 2];
        }

        /** Bits a second from the call to the last byte; 0 if the connection fails first. */
        private double goodput(boolean smart, int seed) {
            Chain chain = new Chain(
                    seed, smart, bitrates.stream().mapToInt(Integer::intValue).toArray());
            chain.restartAx25(chain.nodes.get(0), ends, Duration.ZERO);
            chain.restartAx25(chain.nodes.get(bitrates.size()), ends, Duration.ZERO);
            chain.hops.forEach(hop -> hop.loss(loss));
            Bytes data = Chain.random(1, LENGTH);
            Terminal user = chain.call();
            user.send(data);
            chain.world.runUntil(
                    () -> chain.bbs.hasCaller() || user.closeReason().isPresent());
            if (!chain.bbs.hasCaller()) {
                return 0;
            }
            Terminal bbs = chain.bbs.accept();
            chain.world.runUntil(
                    Duration.ofDays(1),
                    () -> bbs.receivedLength() == LENGTH || bbs.closeReason().isPresent());
            assertTrue(data.startsWith(bbs.received()));
            return bbs.receivedLength() < LENGTH ? 0 : LENGTH * 8e9 / chain.world.now();
        }
    }

    @Test
    void fromAFastPortToASlowOne() {
        // With no loss there is nothing to gain, and little may be lost.
        assertGain(0.98, new Scenario(V22, 0, List.of(9600, 1200)));
        assertGain(1.2, new Scenario(V20, 0.1, List.of(9600, 1200)));
    }

    @Test
    void overThreeLossyHops() {
        assertGain(1.3, new Scenario(V22, 0.1, List.of(1200, 1200, 1200)));
        assertGain(2, new Scenario(V20, 0.1, List.of(1200, 1200, 1200)));
        assertGain(2, new Scenario(V22, 0.2, List.of(1200, 1200, 1200)));
    }

    private static void assertGain(double least, Scenario scenario) {
        double plain = scenario.goodput(false);
        double smart = scenario.goodput(true);
        String figures = String.format(
                Locale.ROOT,
                "%s bit/s, %.0f %% loss, ends %s: plain %.0f, smart %.0f bit/s",
                scenario.bitrates(),
                scenario.loss() * 100,
                scenario.ends().common().v22() ? "v2.2" : "v2.0",
                plain,
                smart);
        System.out.println(figures);
        assertTrue(smart > least * plain, figures);
    }
}

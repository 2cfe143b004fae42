package radio.trellis.digipeater.internal;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.testkit.Terminal;

/** What acknowledging hop by hop gains, on virtual time. It prints the figures in docs/digipeater.md. */
class SmartGainTest {
    private static final int LENGTH = 50_000;
    private static final int SEEDS = 5;

    @Test
    void fromAFastPortToASlowOne() {
        assertGain(1.0, 0, 9600, 1200);
        assertGain(1.0, 0.1, 9600, 1200);
    }

    @Test
    void overThreeLossyHops() {
        assertGain(1.0, 0.1, 1200, 1200, 1200);
        assertGain(1.0, 0.2, 1200, 1200, 1200);
    }

    private static void assertGain(double least, double loss, int... bitrates) {
        double[] plain = goodputs(false, loss, bitrates);
        double[] smart = goodputs(true, loss, bitrates);
        String figures = String.format(
                Locale.ROOT,
                "%s bit/s, %.0f %% loss: plain %s, smart %s bit/s",
                Arrays.toString(bitrates),
                loss * 100,
                Arrays.toString(plain),
                Arrays.toString(smart));
        System.out.println(figures);
        assertTrue(smart[SEEDS / 2] > least * plain[SEEDS / 2], figures);
    }

    private static double[] goodputs(boolean smart, double loss, int... bitrates) {
        return IntStream.rangeClosed(1, SEEDS)
                .mapToDouble(seed -> goodput(new Chain(seed, smart, bitrates), loss))
                .sorted()
                .toArray();
    }

    /** Bits a second from the call to the last byte; 0 if the connection fails first. */
    private static double goodput(Chain chain, double loss) {
        chain.hops.forEach(hop -> hop.loss(loss));
        Bytes data = Chain.random(1, LENGTH);
        Terminal user = chain.call();
        user.send(data);
        chain.world.runUntil(() -> chain.bbs.hasCaller() || user.closeReason().isPresent());
        if (!chain.bbs.hasCaller()) {
            return 0;
        }
        Terminal bbs = chain.bbs.accept();
        chain.world.runUntil(
                Duration.ofDays(1),
                () -> bbs.receivedLength() == LENGTH || bbs.closeReason().isPresent());
        assertTrue(data.startsWith(bbs.received()));
        return bbs.receivedLength() < LENGTH ? 0 : Math.rint(LENGTH * 8e9 / chain.world.now());
    }
}

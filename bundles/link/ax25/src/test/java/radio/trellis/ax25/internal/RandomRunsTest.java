package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.testkit.Terminal;

/** Whatever the channel does, every byte arrives once and in order, or both ends are told. */
class RandomRunsTest {
    private static final int RUNS = 10_000;

    @Test
    void tenThousandRunsDeliverEveryByteOnceOrReportTheDisconnect() {
        long completed =
                IntStream.range(0, RUNS).filter(seed -> run(seed, false)).count();
        Goodput.atLeast(99.5, 100.0 * completed / RUNS, "runs completed, %");
    }

    @Test
    void soDoRunsInWhichEitherEndIsUpgradedAgainAndAgain() {
        long completed = IntStream.range(RUNS, RUNS + 300)
                .filter(seed -> run(seed, true))
                .count();
        assertTrue(completed >= 295, completed + " completed");
    }

    private static boolean run(int seed, boolean upgrades) {
        try {
            return transfer(seed, upgrades);
        } catch (AssertionError e) {
            throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
        }
    }

    private static boolean transfer(int seed, boolean upgrades) {
        SplittableRandom random = new SplittableRandom(seed);
        int paclen = 16 << random.nextInt(3);
        Map<String, Object> settings = Map.of(
                "paclen",
                paclen,
                "window",
                1 + random.nextInt(63),
                "v22",
                random.nextInt(4) > 0,
                "compress",
                random.nextInt(20) == 0);
        int tnc = random.nextInt(4);
        Pair pair = new Pair(seed, List.of(0, 1200, 9600).get(random.nextInt(3)), settings, radio -> {
            if (tnc % 2 == 1) {
                radio.withAckMode();
            }
            if (tnc >= 2) {
                radio.withPersistence(0.25, Duration.ofMillis(100));
            }
        });
        pair.channel
                .loss(random.nextDouble(0.3))
                .duplication(random.nextDouble(0.2))
                .delay(
                        Duration.ofMillis(random.nextInt(500)),
                        Duration.ofMillis(random.nextInt(10) == 0 ? 8000 : random.nextInt(1000)));
        // One run in twenty wraps the sequence numbers of modulo 128.
        Bytes there = Pair.random(seed, 1 + random.nextInt(paclen * (seed % 20 == 0 ? 300 : 20)));
        Bytes back = Pair.random(-seed, random.nextInt(paclen * 12));
        if (upgrades) {
            keepUpgrading(pair, settings, random);
        }

        Terminal caller = pair.a.dial("ax25:N0BBB");
        caller.send(there);
        pair.world.runUntil(
                () -> pair.answerer.hasCaller() || caller.closeReason().isPresent());
        if (!pair.answerer.hasCaller()) {
            return false;
        }
        Terminal called = pair.answerer.accept();
        called.send(back);
        pair.world.runUntil(
                Duration.ofHours(10),
                () -> caller.receivedLength() >= back.length()
                        || caller.closeReason().isPresent()
                        || called.closeReason().isPresent());

        caller.close();
        pair.world.runUntil(
                Duration.ofHours(10),
                () -> caller.closeReason().isPresent() && called.closeReason().isPresent());

        assertTrue(there.startsWith(called.received()), "the called station got wrong data");
        assertTrue(back.startsWith(caller.received()), "the caller got wrong data");
        boolean whole = there.equals(called.received()) && back.equals(caller.received());
        assertTrue(
                whole
                        || Stream.of(caller, called)
                                .anyMatch(end -> end.awaitClose().kind() != CloseReason.Kind.NORMAL),
                "data was lost in silence");
        return whole;
    }

    private static void keepUpgrading(Pair pair, Map<String, Object> settings, SplittableRandom random) {
        pair.world.after(Duration.ofMillis(random.nextInt(1 << random.nextInt(1, 14))), () -> {
            pair.upgrade(random.nextBoolean() ? pair.a : pair.b, settings);
            keepUpgrading(pair, settings, random);
        });
    }
}

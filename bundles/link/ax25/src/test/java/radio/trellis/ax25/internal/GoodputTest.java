package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.port.Channel;
import radio.trellis.testkit.Radio;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.Terminal;

class GoodputTest {
    private static final int SEEDS = 21;

    @Test
    void reachesItsTargetsWithAndWithoutAckMode() {
        Map<Integer, List<Integer>> targets = Map.of(9600, List.of(88, 76, 65), 1200, List.of(90, 80, 69));
        for (int bitrate : List.of(9600, 1200)) {
            for (int step = 0; step < 3; step++) {
                for (boolean ackMode : List.of(false, true)) {
                    double loss = step / 10.0;
                    double goodput = Goodput.median(
                            SEEDS,
                            seed -> Goodput.of(
                                    new Pair(
                                            seed,
                                            bitrate,
                                            Goodput.LONG_BURSTS,
                                            ackMode ? Radio::withAckMode : radio -> {}),
                                    bitrate == 9600 ? 32_768 : 16_384,
                                    channel -> channel.loss(loss)));
                    Goodput.atLeast(
                            Objects.requireNonNull(targets.get(bitrate)).get(step),
                            goodput,
                            bitrate + " bit/s, loss " + loss + (ackMode ? ", ACKMODE" : ""));
                }
            }
        }
    }

    @Test
    void learnsTheWaitsOfARealTnc() {
        for (double loss : List.of(0.0, 0.2)) {
            double goodput = Goodput.median(
                    SEEDS,
                    seed -> Goodput.of(
                            new Pair(
                                    seed, 9600, Map.of(), radio -> radio.withPersistence(0.25, Duration.ofMillis(100))),
                            32_768,
                            channel -> channel.loss(loss)));
            Goodput.atLeast(loss == 0 ? 80 : 48, goodput, "persistence 63, slot 100 ms, loss " + loss);
        }
    }

    @Test
    void survivesAWrongBitRate() {
        for (int actual : List.of(1200, 9600)) {
            for (double loss : List.of(0.0, 0.1)) {
                double goodput = Goodput.median(5, seed -> {
                    Pair pair = new Pair(seed, actual);
                    Channel configured = Channel.halfDuplex(actual == 1200 ? 9600 : 1200, Duration.ofMillis(300));
                    pair.a.definePort("vhf", "N0AAA", configured);
                    pair.b.definePort("vhf", "N0BBB", configured);
                    return Goodput.of(pair, 65_536, channel -> channel.loss(loss));
                });
                Goodput.atLeast(loss == 0 ? 70 : 45, goodput, "really " + actual + " bit/s, loss " + loss);
            }
        }
    }

    @Test
    void frameSizeAndWindowComeWithinATenthOfTheBestFixedSetting() {
        for (boolean v22 : List.of(true, false)) {
            for (double errorRate : List.of(1e-5, 1e-4, 3e-4, 1e-3)) {
                double best = 0;
                for (int paclen : List.of(48, 64, 96, 128, 192, 256)) {
                    for (int window : v22 ? List.of(63) : errorRate < 1e-4 ? List.of(4, 7) : List.of(2, 4, 7)) {
                        // Settings far from the best only cost time.
                        if (paclen * 8 * errorRate < 1.1 && paclen * paclen * errorRate > (paclen == 256 ? 0 : 1.5)) {
                            best = Math.max(
                                    best,
                                    withBitErrors(
                                            1,
                                            32_768,
                                            errorRate,
                                            Map.of(
                                                    "v22",
                                                    v22,
                                                    "adaptivePaclen",
                                                    false,
                                                    "paclen",
                                                    paclen,
                                                    "window",
                                                    window)));
                        }
                    }
                }
                double adaptive = withBitErrors(3, 131_072, errorRate, Map.of("v22", v22));
                Goodput.atLeast(
                        0.9 * best,
                        adaptive,
                        String.format(Locale.ROOT, "v2.2 %s, bit errors %s, best fixed %.1f", v22, errorRate, best));
            }
        }
    }

    @Test
    void framesDoNotShrinkUnderLossThatIgnoresLength() {
        for (int seed = 1; seed <= 20; seed++) {
            Pair pair = new Pair(seed, 9600);
            List<RadioChannel.Sent> air = pair.channel.record();
            Goodput.of(pair, 65_536, channel -> channel.loss(0.2));
            assertEquals(
                    List.of(),
                    air.stream()
                            .map(sent -> sent.frame().body())
                            .filter(body -> FrameType.of(body.at(0)) == FrameType.I && body.length() < 258)
                            .map(Bytes::length)
                            .toList(),
                    "seed " + seed);
        }
    }

    @Test
    void withAFixedFrameLengthTheFirstBurstIsWhole() {
        Script script = new Script(Map.of("adaptivePaclen", false));
        script.acceptV22().send("x".repeat(40 * 256));

        assertEquals(32, script.listenFor(Duration.ofMillis(7600)).size());
    }

    @Test
    void asInTheBenchmarkLossBeginsOnceTheLinkIsUp() {
        Map.of(0.1, 80, 0.2, 69).forEach((loss, target) -> {
            double goodput = Goodput.median(101, seed -> {
                Pair pair = new Pair(seed, 1200, Map.of("maxTransmit", 130_000, "adaptivePaclen", false), radio -> {});
                Terminal caller = pair.call();
                pair.channel.loss(loss);
                return Goodput.of(pair, caller, 16_384);
            });
            Goodput.atLeast(target, goodput, "fixed frames, 1200 bit/s, loss " + loss);
        });
    }

    private static double withBitErrors(int seeds, int length, double errorRate, Map<String, Object> settings) {
        return Goodput.median(
                seeds,
                seed -> Goodput.of(
                        new Pair(seed, 1200, settings, radio -> {}),
                        length,
                        channel -> channel.bitErrorRate(errorRate)));
    }
}

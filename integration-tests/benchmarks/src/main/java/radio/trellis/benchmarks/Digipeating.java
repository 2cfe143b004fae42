package radio.trellis.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.TestBed;

/** APRS digipeating through KISS-TCP, with no airtime. */
final class Digipeating {
    private static final int TURNAROUNDS = 300;

    /** About a day on a busy channel, by when Java has compiled the code that a frame passes through. */
    private static final int SEASONING = 5_000;

    private static final int LONGEST_GAP_MICROS = 40_000;
    private static final List<Integer> RATES = List.of(5_000, 10_000, 20_000, 40_000, 80_000);
    private static final int SECONDS_AT_EACH_RATE = 5;
    private static final int BATCHES_A_SECOND = 1000;
    private static final Duration CATCHING_UP = Duration.ofMillis(250);
    private static final int STARTS = 5;

    private Digipeating() {}

    /** The digipeaters take turns, so that all meet the same disturbances. */
    static void turnaround(TestBed bed, Results results) {
        Repeater aprx = bed.add(new Repeater());
        aprx.startAprx(bed);
        aprx.awaitFirstRepeat();
        Repeater seasoned = trellis(bed);
        for (int i = 0; i < SEASONING; i++) {
            seasoned.turnaround();
        }
        List<Repeater> repeaters = List.of(aprx, trellis(bed), seasoned);
        List<String> names =
                List.of("aprx", "Trellis, just started", Results.format("Trellis, after %,d frames", SEASONING));
        Stopwatch.pause(Duration.ofSeconds(2));

        RandomGenerator random = new SplittableRandom(1);
        List<List<Double>> times = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int i = 0; i < repeaters.size() * TURNAROUNDS; i++) {
            int next = i % repeaters.size();
            Stopwatch.pause(Duration.ofNanos(1000L * random.nextInt(LONGEST_GAP_MICROS)));
            times.get(next).add(repeaters.get(next).turnaround());
        }
        double yardstick = new Samples(times.get(0)).median();
        results.table(List.of("digipeater", "median, ms", "99th percentile, ms", "median against aprx"));
        for (int i = 0; i < repeaters.size(); i++) {
            Samples samples = new Samples(times.get(i));
            results.row(List.of(
                    names.get(i),
                    Results.format("%.2f", samples.median()),
                    Results.format("%.2f", samples.percentile(99)),
                    Results.format("%.2f", samples.median() / yardstick)));
        }
    }

    /** Rising rates, until one is not kept up with. */
    static void throughput(TestBed bed, Results results) {
        Repeater trellis = trellis(bed);
        Stopwatch.pause(Duration.ofSeconds(1));
        trellis.takeRepeats();
        results.table(List.of("frames a second", "offered", "repeated", "seconds", "kept up"));
        for (int rate : RATES) {
            int offered = rate * SECONDS_AT_EACH_RATE;
            Stopwatch clock = new Stopwatch();
            for (int batch = 0; batch < SECONDS_AT_EACH_RATE * BATCHES_A_SECOND; batch++) {
                clock.pauseUntil(Duration.ofSeconds(batch).dividedBy(BATCHES_A_SECOND));
                trellis.offer(rate / BATCHES_A_SECOND);
            }
            int repeated = trellis.awaitRepeats(offered, Duration.ofSeconds(10)) ? offered : trellis.takeRepeats();
            boolean keptUp = clock.nanos()
                    <= CATCHING_UP.plusSeconds(SECONDS_AT_EACH_RATE).toNanos();
            results.row(List.of(
                    Results.format("%,d", rate),
                    Results.format("%,d", offered),
                    Results.format("%,d", repeated),
                    repeated == offered ? Results.format("%.2f", clock.seconds()) : "",
                    keptUp ? "yes" : "no"));
            if (!keptUp) {
                return;
            }
        }
    }

    /** The first start in a new home, which fills its caches, and then restarts. */
    static void start(TestBed bed, Results results) {
        NodeProcess node = bed.stoppedNode("");
        List<Double> times = new ArrayList<>();
        for (int i = 0; i <= STARTS; i++) {
            Repeater tnc = bed.add(new Repeater());
            node.configure(tnc.trellisConfiguration());
            Stopwatch clock = new Stopwatch();
            node.launch();
            tnc.awaitFirstRepeat();
            times.add(clock.seconds());
            node.awaitReady().stop();
        }
        results.table(List.of("launch to first frame repeated", "seconds"));
        results.row(List.of("first start in a new home", Results.format("%.1f", times.get(0))));
        results.row(List.of(
                "later starts: median (range) of " + STARTS,
                new Samples(times.subList(1, times.size())).medianAndRange()));
    }

    private static Repeater trellis(TestBed bed) {
        Repeater tnc = bed.add(new Repeater());
        bed.node(tnc.trellisConfiguration());
        tnc.awaitFirstRepeat();
        return tnc;
    }
}

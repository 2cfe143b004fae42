package radio.trellis.benchmarks;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radio.trellis.suite.harness.AudioLoop;

/** Connected-mode goodput in real time. The transfers mostly wait, so many are made side by side. */
final class Goodput {
    /** At 1200 bit/s a modem has a quarter of the samples to work on, and is woken as often. */
    private static final int SLOW_LOOPS_FOR_ONE_FAST = 3;

    /** An AGWPE server numbers its ports in one byte. */
    private static final int MAX_WAVE = 250;

    private static final String IDEAL = "Calculated: frames back to back, with the same losses";

    private final GoodputOptions options;
    private final Map<Trial, Trial.Outcome> outcomes = new HashMap<>();

    Goodput(GoodputOptions options) {
        this.options = options;
    }

    void measure(Results results) {
        List<AudioLoop.Modem> modems =
                options.bitrates.stream().map(Goodput::modem).toList();
        modems.forEach(this::run);

        results.paragraph("Percent of the bit rate: median (range) of " + options.seeds + " seeds.");
        results.table(Stream.concat(
                        Stream.of("bit/s", "transfer"), options.losses.stream().map(loss -> loss + " % loss"))
                .toList());
        Plot plot = new Plot();
        for (AudioLoop.Modem modem : modems) {
            for (Pairing pairing : options.pairings) {
                List<String> row = new ArrayList<>(List.of(Integer.toString(modem.bitrate()), pairing.label));
                options.losses.forEach(loss -> row.add(cell(pairing, modem, loss, plot)));
                results.row(row);
            }
            List<String> ideal = new ArrayList<>(List.of(Integer.toString(modem.bitrate()), IDEAL));
            options.losses.forEach(loss -> ideal.add(new Samples(trials(Pairing.KISS, modem, loss).stream()
                            .map(Trial::ideal)
                            .toList())
                    .medianAndRange()));
            results.row(ideal);
        }
        results.picture("goodput.svg", "Goodput against frame loss", plot.toSvg());
    }

    private static AudioLoop.Modem modem(int bitrate) {
        return Stream.of(AudioLoop.Modem.FAST, AudioLoop.Modem.SLOW)
                .filter(modem -> modem.bitrate() == bitrate)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the bit rate must be 9600 or 1200"));
    }

    private void run(AudioLoop.Modem modem) {
        // The slowest first, and those of one loss together, so that a wave's transfers end at about the same time.
        Queue<Trial> waiting = new ArrayDeque<>();
        options.losses.stream()
                .sorted(Comparator.reverseOrder())
                .forEach(loss -> options.pairings.forEach(pairing -> waiting.addAll(trials(pairing, modem, loss))));
        for (int round = 0; round <= options.repeats; round++) {
            List<Trial> starved = new ArrayList<>();
            while (!waiting.isEmpty()) {
                try (Wave wave = new Wave(nextWave(waiting), Duration.ofMillis(options.maxLag))) {
                    for (Trial.Outcome outcome : wave.run()) {
                        outcomes.put(outcome.trial(), outcome);
                        if (outcome.kind() == Trial.Kind.STARVED) {
                            starved.add(outcome.trial());
                        }
                    }
                }
            }
            waiting.addAll(starved);
        }
    }

    private List<Trial> nextWave(Queue<Trial> waiting) {
        int room = Math.max(1, options.loops) * (waiting.element().isFast() ? 1 : SLOW_LOOPS_FOR_ONE_FAST);
        List<Trial> wave = new ArrayList<>();
        while (!waiting.isEmpty() && room > 0 && wave.size() < MAX_WAVE) {
            room -= waiting.element().pairing().usesAudio() ? 1 : 0;
            wave.add(waiting.remove());
        }
        return wave;
    }

    private List<Trial> trials(Pairing pairing, AudioLoop.Modem modem, int loss) {
        return IntStream.rangeClosed(1, options.seeds)
                .mapToObj(seed -> new Trial(pairing, modem, loss, seed))
                .toList();
    }

    /** A failed transfer counts as no goodput. A starved one says nothing, and most must not be. */
    private String cell(Pairing pairing, AudioLoop.Modem modem, int loss, Plot plot) {
        List<Trial.Outcome> valid = trials(pairing, modem, loss).stream()
                .map(trial -> Objects.requireNonNull(outcomes.get(trial)))
                .filter(outcome -> outcome.kind() != Trial.Kind.STARVED)
                .toList();
        int starved = options.seeds - valid.size();
        if (starved >= valid.size()) {
            return "none: " + starved + " starved";
        }
        long failed = valid.stream()
                .filter(outcome -> outcome.kind() == Trial.Kind.FAILED)
                .count();
        Samples samples = new Samples(valid.stream()
                .map(outcome -> outcome.kind() == Trial.Kind.FAILED ? 0 : outcome.goodput())
                .toList());
        plot.add(modem.bitrate(), pairing, loss, samples.median());
        return samples.medianAndRange()
                + (failed > 0 ? ", " + failed + " failed" : "")
                + (starved > 0 ? ", " + starved + " starved" : "");
    }
}

package radio.trellis.benchmarks;

import java.util.List;
import picocli.CommandLine.Option;

/** Which goodput transfers to make. The defaults are the method of docs/performance.md. */
final class GoodputOptions {
    @Option(names = "--pairs", split = ",", paramLabel = "PAIR", description = "Who sends to whom.")
    List<Pairing> pairings = List.of(Pairing.values());

    @Option(names = "--bitrates", split = ",", paramLabel = "RATE", description = "9600, 1200 or both.")
    List<Integer> bitrates = List.of(9600, 1200);

    @Option(names = "--losses", split = ",", paramLabel = "PERCENT", description = "How many frames are lost.")
    List<Integer> losses = List.of(0, 10, 20);

    @Option(names = "--seeds", description = "Transfers for each figure.")
    int seeds = 5;

    @Option(
            names = "--loops",
            description =
                    "Audio loops side by side at 9600 bit/s; three times as many at 1200. Lower it if they starve.")
    int loops = 20;

    @Option(names = "--repeats", description = "How often a transfer that was starved of processor time is made again.")
    int repeats = 1;

    @Option(names = "--max-lag", paramLabel = "MS", description = "A channel this far behind real time is starved.")
    int maxLag = 150;
}

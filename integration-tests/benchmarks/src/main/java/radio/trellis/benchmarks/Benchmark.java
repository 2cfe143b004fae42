package radio.trellis.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.TestBed;

/** Measures the assembled node beside real peers, and writes the tables of docs/performance.md. */
@Command(name = "integration-tests/benchmarks/run", showDefaultValues = true, sortOptions = false)
public final class Benchmark implements Callable<Integer> {
    enum Part {
        GOODPUT,
        CONNECTIONS,
        TURNAROUND,
        THROUGHPUT,
        FOOTPRINT,
        MAIL,
        MAILLOAD,
        DESTINATIONS,
        DSTAR,
        SCALING,
        START,
        UPDATES,
        LZHUF,
        KILLS
    }

    @Parameters(paramLabel = "PART", description = "Any of ${COMPLETION-CANDIDATES}, in any letter case.")
    List<Part> parts = List.of(Part.values());

    @Option(names = "--out", description = "The folder for results.md and goodput.svg.")
    Path out = Product.root().resolve("integration-tests/benchmarks/target/results");

    @CommandLine.Mixin
    GoodputOptions goodput = new GoodputOptions();

    @Option(names = "--updates", description = "How many plugin updates to make.")
    int updates = 1000;

    @Option(names = "--kills", description = "How many times to kill the node in mid-exchange.")
    int kills = 200;

    @Option(names = "--kill-seed", description = "Chooses the messages and the moments.")
    long killSeed = 1;

    @Option(names = "--help", usageHelp = true, description = "Show this text.")
    boolean help;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Benchmark())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        Files.createDirectories(out);
        Results results = new Results(out);
        boolean complete = true;
        for (Part part : parts) {
            complete &= measure(part, results);
        }
        System.out.println("Written to " + out);
        return complete ? 0 : 1;
    }

    private boolean measure(Part part, Results results) {
        results.begin(part.name().charAt(0) + part.name().substring(1).toLowerCase(Locale.ROOT));
        TestBed bed = new TestBed();
        try {
            switch (part) {
                case GOODPUT -> new Goodput(goodput).measure(results);
                case CONNECTIONS -> Connections.measure(bed, results);
                case TURNAROUND -> Digipeating.turnaround(bed, results);
                case THROUGHPUT -> Digipeating.throughput(bed, results);
                case MAIL -> MailListing.measure(bed, results);
                case MAILLOAD -> MailLoad.measure(bed, results);
                case FOOTPRINT -> Footprint.measure(bed, results);
                case DESTINATIONS -> Destinations.measure(bed, results);
                case DSTAR -> LinkedGateways.measure(bed, results);
                case SCALING -> Scaling.measure(results);
                case START -> Digipeating.start(bed, results);
                case UPDATES -> Updates.measure(bed, results, updates);
                case LZHUF -> Compression.measure(bed, results);
                case KILLS -> new Crashes(bed, killSeed).measure(kills, results);
            }
            return true;
        } catch (AssertionError | RuntimeException e) {
            System.err.println(bed.report());
            results.paragraph("Not measured: " + e);
            return false;
        } finally {
            bed.close();
        }
    }
}

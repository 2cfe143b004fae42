package radio.trellis.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import radio.trellis.runtime.Workspace;
import radio.trellis.soak.script.Pace;
import radio.trellis.soak.world.RealWorld;
import radio.trellis.soak.world.SimulatedWorld;
import radio.trellis.soak.world.World;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.suite.harness.Wait;

/** The command that docs/soak.md describes. */
@Command(name = "integration-tests/soak/run", showDefaultValues = true, sortOptions = false)
public final class Soak implements Callable<Integer> {
    static final Pace SIMULATED = new Pace(Duration.ofHours(1), Duration.ofSeconds(20), Duration.ofHours(1));
    private static final Pace REAL = new Pace(Duration.ofSeconds(4), Duration.ofMillis(500), Wait.PATIENCE);
    private static final Duration REAL_CYCLE = Duration.ofSeconds(150);
    private static final long LARGEST_DISK = 256 << 20;

    @Option(names = "--days", description = "How many simulated days; 0 leaves that half out.")
    int days = 30;

    @Option(names = "--minutes", description = "How many real minutes; 0 leaves that half out.")
    int minutes = 30;

    @Option(
            names = "--seed",
            description = "Chooses the mishaps, and in the simulation also the traffic and the lost frames.")
    long seed = 1;

    @Option(names = "--trace", description = "Write each mishap, and each frame on the air, to standard error.")
    boolean trace;

    @Option(names = "--disk", hidden = true, description = "A small, empty file system, which will be filled.")
    @Nullable
    Path disk;

    @Option(names = "--help", usageHelp = true, description = "Show this text.")
    boolean help;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Soak()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        if (disk != null && Files.getFileStore(disk).getTotalSpace() > LARGEST_DISK) {
            System.err.println(disk + " is not on a small file system of its own, so it will not be filled.");
            return 2;
        }
        boolean passed = days <= 0 || half(days + " simulated days", this::simulated);
        passed &= minutes <= 0 || half(minutes + " real minutes", this::real);
        return passed ? 0 : 1;
    }

    private List<String> simulated(TestBed bed) {
        World world = new SimulatedWorld(bed, seed);
        return soak(
                bed,
                world,
                new BusyNetwork(bed, world, home(bed), SIMULATED),
                days,
                Duration.ofDays(1),
                Duration.ofDays(1));
    }

    private List<String> real(TestBed bed) {
        RealWorld world = new RealWorld(bed);
        BusyNetwork network = new BusyNetwork(bed, world, home(bed), REAL);
        world.fakeClockOf(network.hill().home());
        Duration length = Duration.ofMinutes(minutes);
        int cycles = (int) Math.max(1, length.dividedBy(REAL_CYCLE));
        return soak(bed, world, network, cycles, length.dividedBy(cycles), length.dividedBy(15));
    }

    private List<String> soak(
            TestBed bed, World world, BusyNetwork network, int cycles, Duration cycle, Duration rest) {
        if (trace) {
            network.traceTo(System.err::println);
        }
        network.start();
        return new Run(bed, world, network, System.out)
                .soak(new Mishaps(world, network, disk != null, seed), cycles, cycle, rest);
    }

    private Path home(TestBed bed) {
        if (disk == null) {
            return bed.folder("hill");
        }
        Path home = disk.resolve("hill");
        bed.add(() -> Unchecked.run(() -> Workspace.delete(home)));
        return home;
    }

    private boolean half(String title, Function<TestBed, List<String>> run) {
        System.out.println("## " + title + ", seed " + seed + "\n");
        try (TestBed bed = new TestBed()) {
            List<String> faults;
            try {
                faults = run.apply(bed);
            } catch (AssertionError | RuntimeException e) {
                e.printStackTrace(System.err);
                faults = List.of(e.toString());
            }
            faults.forEach(fault -> System.out.println("- " + fault));
            System.out.println(
                    faults.isEmpty() ? "Passed.\n" : "\nFAILED. The nodes' logs are in " + keepLogs(bed) + "\n");
            return faults.isEmpty();
        }
    }

    private static Path keepLogs(TestBed bed) {
        return Unchecked.get(() -> Files.writeString(Files.createTempFile("trellis-soak-", ".log"), bed.report()));
    }
}

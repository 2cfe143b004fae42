package radio.trellis.soak;

import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.time.Durations;
import radio.trellis.soak.Levels.Gauge;
import radio.trellis.soak.script.Runner;
import radio.trellis.soak.world.Site;
import radio.trellis.soak.world.World;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.upgrade.Census;

/** One half of the soak: cycles of mishaps under traffic, and then a rest. It reports in Markdown as it goes. */
final class Run {
    private static final double MIB = 1 << 20;

    /** These fill up and start again: five logs of 2 MiB, two captures of 1 MiB, and SQLite's journal of 4 MiB. */
    private static final long MOST_IN_LOGS = 17 << 20;

    private static final int IDLE_LOOKS = 48;
    private static final int IDLE_KIB_AN_HOUR = 32;

    private final TestBed bed;
    private final World world;
    private final BusyNetwork network;
    private final Path home;
    private final PrintStream out;
    private final List<String> faults = new ArrayList<>();
    private final Levels levels;

    Run(TestBed bed, World world, BusyNetwork network, PrintStream out) {
        this.bed = bed;
        this.world = world;
        this.network = network;
        this.home = network.hill().home();
        this.out = out;
        this.levels = new Levels(
                new Gauge("Live heap, MiB", 1),
                // A simulation's process also holds the test, and a neighbour that is loaded afresh at each restart.
                new Gauge("RSS, MiB", world.isReal() ? 5 : Double.POSITIVE_INFINITY),
                new Gauge("Threads", 1.5),
                new Gauge("Descriptors", 2.5),
                new Gauge("Class loaders", 1.5),
                new Gauge("Data, KiB", 512),
                new Gauge("Logs and journal, KiB", Double.POSITIVE_INFINITY));
    }

    /** Returns all that went wrong. */
    List<String> soak(Mishaps mishaps, int cycles, Duration cycle, Duration rest) {
        out.println(levels.heading());
        for (int i = 0; i < cycles; i++) {
            mishaps.cycle(cycle);
            // A traffic that only a later mishap would set going again has failed.
            faults.addAll(network.stalled());
            // Sessions in mid-round have threads and sockets of their own.
            network.rest();
            measure();
            network.runners().forEach(Runner::resume);
        }
        out.println(levels.areEnough() ? "" : "\nThese are too few to tell whether they level off.\n");
        out.println("Mishaps: " + mishaps.counts() + "\n");
        faults.addAll(network.finish());
        faults.addAll(levels.stillRising());
        for (Site site : List.of(network.hill(), network.dale())) {
            String verdict = site.shell("mail:verify");
            if (!verdict.contains("whole")) {
                faults.add("mail:verify: " + verdict);
            }
        }
        out.println("| Traffic | Rounds | Cut short by a mishap | KiB checked |\n| --- | --- | --- | --- |");
        for (Runner runner : network.runners()) {
            out.printf(
                    "| %s | %d | %d | %d |%n",
                    runner.plan().name(), runner.rounds(), runner.cutShort(), runner.bytes() / 1024);
        }
        idle(rest);
        network.hill().errors().stream()
                .filter(error -> !faults.contains(error))
                .toList()
                .forEach(faults::add);
        return faults;
    }

    private void measure() {
        ProcessHandle process = world.process(home);
        Census census = Census.of(bed, process.pid());
        long logs = Disk.bytesIn(home.resolve("log"))
                + home.resolve("data/mail/mail.db-wal").toFile().length();
        out.println(levels.add(
                census.liveBytes() / MIB,
                census.residentBytes() / MIB,
                (double) census.lastingThreads(),
                (double) census.descriptors(),
                (double) census.classLoaders(),
                Math.rint((Disk.bytesIn(home) - logs) / 1024.0),
                Math.rint(logs / 1024.0)));
        if (logs > MOST_IN_LOGS) {
            faults.add("the logs and the journal hold " + logs + " bytes");
        }
    }

    /** The users are silent, no mail is due to expire, and the nodes go on with their beacons, routing and keep-alives. */
    private void idle(Duration time) {
        network.hill().shell("config:remove capture");
        network.hill().shell("config:set mail keep=365d");
        world.pass(time.dividedBy(4));
        Disk disk = new Disk(home);
        for (int i = 0; i < IDLE_LOOKS; i++) {
            world.pass(time.dividedBy(IDLE_LOOKS));
            disk.look();
        }
        long total = disk.kibibytesWritten().values().stream()
                .mapToLong(Long::longValue)
                .sum();
        String report = "Idle for %s, the node wrote %d KiB %s"
                .formatted(Durations.format(time), total, disk.kibibytesWritten());
        out.println("\n" + report + "\n");
        if (total > IDLE_KIB_AN_HOUR * (1 + time.toHours())) {
            faults.add(report);
        }
    }
}

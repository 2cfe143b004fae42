package radio.trellis.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;

/** What a load costs a new node in processor time and live heap, and what ten times that load costs. */
final class Scaling {
    private static final Pattern HEAP_TOTAL = Pattern.compile("Total\\s+\\d+\\s+(\\d+)");
    private static final int FRAMES_TO_EACH_PROGRAM = 2000;

    /** Sets a load up on a node, and returns what puts so much of it there. */
    private interface Load {
        IntConsumer on(TestBed bed, KissHub hub, NodeProcess node);
    }

    private record Cost(double millis, double kibibytes) {}

    private Scaling() {}

    static void measure(Results results) {
        results.table(List.of("load", "usual", "CPU, ms", "ten times: CPU, ms", "heap, KiB", "ten times: heap, KiB"));
        compare(results, "stations at the prompt", 500, Scaling::stations);
        compare(results, "APRS frames repeated", 20_000, Scaling::reports);
        compare(results, "programs on a KISS server", 20, Scaling::programs);
        compare(results, "sections reloaded", 49, Scaling::users);
    }

    private static void compare(Results results, String name, int usual, Load load) {
        Cost one = cost(load, usual);
        Cost ten = cost(load, 10 * usual);
        results.row(List.of(
                name,
                Results.format("%,d", usual),
                Results.format("%,.0f", one.millis()),
                Results.format("%,.0f", ten.millis()),
                Results.format("%,.0f", one.kibibytes()),
                Results.format("%,.0f", ten.kibibytes())));
    }

    private static Cost cost(Load load, int amount) {
        try (TestBed bed = new TestBed()) {
            KissHub hub = bed.kissHub();
            // Otherwise a full collection leaves some dead objects in place, and they are counted.
            NodeProcess node = bed.stoppedNode(configuration(hub))
                    .environment("TRELLIS_JAVA_OPTIONS", "-XX:MarkSweepDeadRatio=0")
                    .start();
            node.awaitPort("vhf", "up");
            IntConsumer work = load.on(bed, hub, node);
            double heap = liveKibibytes(bed, node);
            Duration before = Footprint.processorTime(node);
            work.accept(amount);
            return new Cost(
                    (double) Footprint.processorTime(node).minus(before).toMillis(), liveKibibytes(bed, node) - heap);
        }
    }

    private static IntConsumer stations(TestBed bed, KissHub hub, NodeProcess node) {
        return count -> {
            List<Dialogue> stations = IntStream.range(0, count)
                    .mapToObj(i -> hub.station(Results.format("Q2%04d", i)).connect("N0DIG"))
                    .toList();
            stations.forEach(station -> station.send("V\r").expect("(Trellis)"));
        };
    }

    private static IntConsumer reports(TestBed bed, KissHub hub, NodeProcess node) {
        Repeater tnc = bed.add(new Repeater());
        node.reload(tnc.trellisConfiguration());
        tnc.awaitFirstRepeat();
        return count -> {
            for (int sent = 0; sent < count; sent += 100) {
                tnc.offer(100);
                if (!tnc.awaitRepeats(100, Wait.PATIENCE)) {
                    throw new AssertionError("a frame was not repeated");
                }
            }
        };
    }

    private static IntConsumer programs(TestBed bed, KissHub hub, NodeProcess node) {
        int port = Loopback.freePort();
        node.reload(configuration(hub) + "[kiss-server vhf]\nlisten = " + port + "\n");
        return count -> {
            List<Dialogue> programs =
                    Stream.generate(() -> bed.tcp(port)).limit(count).toList();
            node.awaitShell("node:status", "Links   " + (count + 1) + "\n");
            for (int i = 1; i <= FRAMES_TO_EACH_PROGRAM; i++) {
                String text = "<" + i + ">";
                hub.sendUi("Q2USR>CQ:" + text);
                if (i % 100 == 0) {
                    programs.forEach(program -> program.expect(text));
                }
            }
        };
    }

    private static IntConsumer users(TestBed bed, KissHub hub, NodeProcess node) {
        node.reload(configuration(hub));
        return count -> node.reload(configuration(hub)
                + IntStream.range(0, count)
                        .mapToObj(i -> Results.format("[user Q2%04d]\npassword = password %d\n", i, i))
                        .collect(Collectors.joining()));
    }

    private static String configuration(KissHub hub) {
        return "[node]\ncall = N0DIG\n" + hub.portSection("vhf");
    }

    private static double liveKibibytes(TestBed bed, NodeProcess node) {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        Program histogram = bed.start(
                "jcmd",
                new ProcessBuilder(jcmd, Long.toString(node.program().process().pid()), "GC.class_histogram"));
        histogram.awaitExit();
        return Long.parseLong(HEAP_TOTAL
                        .matcher(histogram.output())
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group(1))
                / 1024.0;
    }
}

package radio.trellis.suite.upgrade;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;

/**
 * What a node's process holds, after a full collection. It needs Linux and the JDK's {@code jcmd}.
 *
 * @param threads how many there are of each name, with the digits taken out
 * @param classLoaders those of bundles
 * @param bundles the framework's objects for them, uninstalled ones included
 */
public record Census(
        Map<String, Long> threads,
        long descriptors,
        long classLoaders,
        long bundles,
        long liveBytes,
        long residentBytes) {
    /** Pools grow with the load of the moment, and their idle threads end by themselves. */
    private static final Pattern PASSING = Pattern.compile(
            "trellis-worker|trellis-web|pool--thread-?|trellis-shell-c|trellis-config|SCR Component R|FelixResolver-|C CompilerThre");

    private static final Pattern LOADERS = Pattern.compile("(?m)^\\s*\\d+:\\s+(\\d+)\\s.*\\$BundleClassLoader$");
    private static final Pattern BUNDLES = Pattern.compile("(?m)^\\s*\\d+:\\s+(\\d+)\\s.*\\.BundleImpl$");
    private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s+(\\d+)");
    private static final Pattern TOTAL = Pattern.compile("(?m)^Total\\s+\\d+\\s+(\\d+)");

    public static Census of(TestBed bed, NodeProcess node) {
        return of(bed, node.program().process().pid());
    }

    public static Census of(TestBed bed, long process) {
        String pid = Long.toString(process);
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        Program histogram = bed.start("jcmd", new ProcessBuilder(jcmd, pid, "GC.class_histogram"));
        histogram.awaitExit();
        String classes = histogram.output();
        histogram.close();
        return new Census(
                list(Path.of("/proc", pid, "task")).stream()
                        .flatMap(task -> threadName(task).stream())
                        .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting())),
                list(Path.of("/proc", pid, "fd")).size(),
                number(LOADERS, classes),
                number(BUNDLES, classes),
                number(TOTAL, classes),
                1024 * number(RESIDENT, Unchecked.get(() -> Files.readString(Path.of("/proc", pid, "status")))));
    }

    public long allThreads() {
        return threads.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Those outside pools. */
    public long lastingThreads() {
        return threads.entrySet().stream()
                .filter(kind -> !PASSING.matcher(kind.getKey()).matches())
                .mapToLong(Map.Entry::getValue)
                .sum();
    }

    public boolean isWithin(Census earlier) {
        return lastingThreads() <= earlier.lastingThreads()
                && descriptors <= earlier.descriptors
                && classLoaders <= earlier.classLoaders
                && bundles <= earlier.bundles;
    }

    private static long number(Pattern pattern, String histogram) {
        Matcher found = pattern.matcher(histogram);
        if (!found.find()) {
            throw new AssertionError("jcmd gave no " + pattern + ": "
                    + histogram.lines().limit(10).toList());
        }
        return Long.parseLong(found.group(1));
    }

    private static Optional<String> threadName(Path task) {
        try {
            return Optional.of(Files.readString(task.resolve("comm")).strip().replaceAll("\\d", ""));
        } catch (IOException hasJustEnded) {
            return Optional.empty();
        }
    }

    private static List<Path> list(Path folder) {
        return Unchecked.get(() -> {
            try (Stream<Path> files = Files.list(folder)) {
                return files.toList();
            }
        });
    }
}

package radio.trellis.fuzz;

import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import radio.trellis.runtime.Workspace;

/** Runs Jazzer on one target after another, and prints a row for each. */
@Command(name = "integration-tests/fuzz/run", description = "Fuzzes the parsers. See docs/fuzzing.md.")
final class Campaign implements Callable<Integer> {
    /** These steer input towards addresses on the network. */
    private static final List<String> NETWORK_SANITIZERS =
            List.of("ServerSideRequestForgery", "XmlParserSsrfGuidance", "NamingContextLookup", "LdapInjection");

    /** These take more time than the parsers that they watch. */
    private static final List<String> SLOW_SANITIZERS = List.of("RegexInjection", "RegexRoadblocks", "SqlInjection");

    /** Runs for every input and parses nothing, so watching it would only cost time. */
    private static final String SCAFFOLDING =
            "radio.trellis.fuzz.**:radio.trellis.testkit.**:radio.trellis.core.**:radio.trellis.api.service.**";

    private static final Pattern PROGRESS = Pattern.compile("(?m)^#(\\d+)\\s+(\\w+)\\s+cov: (\\d+)");

    @Parameters(paramLabel = "TARGET", description = "by default, all")
    private List<String> names = List.copyOf(Targets.ALL.keySet());

    @Option(names = "--minutes", paramLabel = "N", description = "for each target; by default 5")
    private double minutes = 5;

    @Option(names = "--folder", hidden = true, required = true)
    private Path folder;

    @Option(names = "--help", usageHelp = true, description = "show this")
    private boolean help;

    public static void main(String[] args) {
        System.exit(new CommandLine(new Campaign()).execute(args));
    }

    @Override
    public Integer call() throws Exception {
        if (!Targets.ALL.keySet().containsAll(names) || minutes * 60 < 1) {
            System.err.println("Give at least a second, and any of these targets: " + Targets.ALL.keySet());
            return 2;
        }
        for (NetworkInterface each : Collections.list(NetworkInterface.getNetworkInterfaces())) {
            if (each.isUp() && !each.isLoopback()) {
                System.err.println("Fuzzing needs a network namespace with only loopback; this has " + each.getName());
                return 2;
            }
        }
        System.out.println(
                "| Target | Minutes | Of a core | Executions | Edges from seeds | Edges at the end | Findings |");
        System.out.println("| --- | --- | --- | --- | --- | --- | --- |");
        boolean clean = true;
        for (String name : names) {
            clean &= fuzz(name, folder.resolve(name).toAbsolutePath());
        }
        return clean ? 0 : 1;
    }

    private boolean fuzz(String name, Path place) throws Exception {
        Target target = Targets.ALL.get(name).get();
        Path corpus = Files.createDirectories(place.resolve("corpus"));
        List<Seed> seeds = target.seeds();
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(corpus.resolve("seed-" + i), seeds.get(i).bytes().toArray());
        }
        List<String> dictionary = new ArrayList<>(List.of('"' + Script.SEPARATOR + '"'));
        for (String source : target.vocabulary()) {
            dictionary.addAll(Vectors.inSource(source, "(\"[!#-\\[\\]-~]{2,24}\")"));
        }
        Files.write(place.resolve("dictionary"), dictionary);
        Path findings = Files.createDirectories(place.resolve("findings"));
        Path scratch = Files.createDirectories(place.resolve("scratch"));
        Path log = place.resolve("log");
        long start = System.nanoTime();
        Process jazzer = new ProcessBuilder(jazzer(name, target, place))
                .directory(scratch.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Duration processor = Duration.ZERO;
        while (!jazzer.waitFor(1, TimeUnit.SECONDS)) {
            processor = jazzer.info().totalCpuDuration().orElse(processor);
        }
        int status = jazzer.exitValue();
        double taken = (System.nanoTime() - start) / 60e9;
        Workspace.delete(scratch);

        String executions = "0";
        String seeded = "0";
        String edges = "0";
        for (Matcher line = PROGRESS.matcher(Vectors.read(log).toLatin1()); line.find(); ) {
            executions = line.group(1);
            edges = line.group(3);
            seeded = line.group(2).equals("INITED") ? edges : seeded;
        }
        int found = findings.toFile().list().length;
        System.out.printf(
                Locale.ROOT,
                "| `%s` | %.1f | %.1f | %,d | %s | %s | %d |%n",
                name,
                taken,
                processor.toSeconds() / 60.0,
                Long.parseLong(executions),
                seeded,
                edges,
                found);
        if (status != 0 || found > 0) {
            System.err.println("See " + log + " and " + findings);
        }
        return status == 0 && found == 0;
    }

    private List<String> jazzer(String name, Target target, Path place) {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m", // Jazzer itself cannot start in the node's 64 MiB.
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dtarget=" + name,
                "-Dtrellis.checkout=" + Vectors.CHECKOUT.toAbsolutePath(),
                "-Djava.io.tmpdir=" + place.resolve("scratch"),
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Targets.class.getName(),
                "--instrumentation_includes=radio.trellis.**",
                "--instrumentation_excludes=" + SCAFFOLDING,
                "--custom_hook_includes=radio.trellis.**",
                "--custom_hook_excludes=" + SCAFFOLDING,
                "--disabled_hooks="
                        + Stream.concat(NETWORK_SANITIZERS.stream(), SLOW_SANITIZERS.stream())
                                .map("com.code_intelligence.jazzer.sanitizers."::concat)
                                .collect(Collectors.joining(":")),
                "--keep_going=20",
                "--reproducer_path=" + place.resolve("scratch"),
                "-artifact_prefix=" + place.resolve("findings") + "/",
                "-max_total_time=" + Math.round(minutes * 60),
                "-max_len=" + target.maxLength(),
                "-len_control=20",
                "-dict=" + place.resolve("dictionary"),
                "-timeout=60",
                place.resolve("corpus").toString());
    }
}

package radio.trellis.soak;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Node;
import radio.trellis.runtime.Installation;
import radio.trellis.soak.script.Pace;
import radio.trellis.soak.script.Runner;
import radio.trellis.soak.script.Trouble;
import radio.trellis.soak.traffic.Catalogue;
import radio.trellis.soak.traffic.Servers;
import radio.trellis.soak.world.Air;
import radio.trellis.soak.world.RealWorld;
import radio.trellis.soak.world.Site;
import radio.trellis.soak.world.World;
import radio.trellis.suite.harness.Equipment;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.suite.harness.Wait;

/**
 * Two nodes with every plugin, and the traffic of each going through them. HILL is the one under test.
 *
 * <pre>
 *           +-- vhf: KISS on TCP --------+
 * users -- HILL uhf: KISS on a serial line DALE -- users
 *           +-- AXUDP, AGWPE, TCP, UDP --+
 * </pre>
 */
public final class BusyNetwork {
    private static final Set<String> PERMANENT = Set.of("api", "core");
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([a-z0-9-]+)}");
    private static final Pattern PAUSE = Pattern.compile("pause of (\\d+) ms");

    private final World world;
    private final Pace pace;
    private final Site hill;
    private final Site dale;
    private final Path device;
    private final Air vhf;
    private final Air uhf;
    private final Map<String, Endpoint> endpoints = new HashMap<>();
    private final Set<Trouble> troubles = ConcurrentHashMap.newKeySet();
    private final Catalogue catalogue;
    private final List<Runner> runners = new ArrayList<>();
    private final Map<Part, Equipment> switchedOn = new EnumMap<>(Part.class);

    private Consumer<String> trace = line -> {};

    /** What can be taken away. */
    enum Part {
        TCP_TNC,
        SERIAL_TNC,
        NEIGHBOUR
    }

    /** Sets it up in HILL's home, and starts nothing that {@link #start} does. */
    public BusyNetwork(TestBed bed, World world, Path home, Pace pace) {
        this.world = world;
        this.pace = pace;
        hill = new Site(home);
        dale = new Site(bed.folder("dale"));
        device = bed.folder("serial").resolve("tnc");
        bed.add(new Equipment() {
            @Override
            public String report() {
                return Stream.of(hill, dale)
                        .map(site -> "--- " + site.home() + "\n" + site.read("log/trellis.log"))
                        .collect(Collectors.joining());
            }

            @Override
            public void close() {
                runners.forEach(Runner::rest);
            }
        });
        int bitrate = world.isReal() ? 0 : 9600;
        Node around = world.surroundings();
        vhf = around.startEngine("vhf", scope -> new Air(scope, bitrate)).call(air -> air);
        uhf = around.startEngine("uhf", scope -> new Air(scope, bitrate)).call(air -> air);
        Address echo = tcp("echo");
        Address aprsIs = tcp("aprs-is");
        Servers servers = around.startEngine("servers", scope -> new Servers(scope, echo, aprsIs))
                .call(started -> started);
        Map<String, String> values = Map.of(
                "device",
                device.toString(),
                "bitrate",
                "" + bitrate,
                "beacon",
                Catalogue.BEACON,
                "beacon-interval",
                world.isReal() ? "1s" : "2m",
                "broadcast-interval",
                world.isReal() ? "10s" : "30m",
                "longest-retry",
                world.isReal() ? "10s" : "5m");
        hill.write(
                "trellis.conf",
                fill(
                        resource("hill.conf")
                                + (world.isReal() ? "[web]\nlisten = {web}\n[ssh]\nlisten = {ssh}\n" : ""),
                        values));
        dale.write("trellis.conf", fill(resource("dale.conf"), values));
        catalogue = new Catalogue(this::endpoint, hill, dale, vhf, servers);
        if (world.isReal()) {
            catalogue.addReal(bed);
        }
    }

    /** Real nodes, with traffic that rests little, for updates to be made under. */
    public static BusyNetwork forUpdates(TestBed bed, RealWorld world) {
        return new BusyNetwork(
                        bed,
                        world,
                        bed.folder("hill"),
                        new Pace(Duration.ofSeconds(2), Duration.ofMillis(100), Wait.PATIENCE))
                .start();
    }

    /** Every shipped bundle that can be updated, whenever it was added. */
    public static List<String> plugins() {
        return Unchecked.get(() -> new Installation(Product.installation()).bundles()).stream()
                .map(jar -> String.valueOf(jar.getFileName()).replace(".jar", ""))
                .filter(name -> !PERMANENT.contains(name))
                .toList();
    }

    /** Returns once each traffic has worked. */
    public BusyNetwork start() {
        vhf.plugIn(tcp("dale-vhf"));
        uhf.plugIn(tcp("dale-uhf"));
        Stream.of(Part.values()).forEach(this::switchOn);
        world.start(hill.home());
        catalogue.enrolGateways();
        for (Runner.Plan plan : catalogue.plans()) {
            runners.add(world.surroundings()
                    .startApplication(plan.name(), scope -> new Runner(scope, plan, pace, troubles::contains))
                    .call(runner -> runner));
        }
        awaitRounds(runners);
        return this;
    }

    public Site hill() {
        return hill;
    }

    public List<Runner> runners() {
        return List.copyOf(runners);
    }

    /** Updates a plugin while its traffic runs without a break, and returns the pause that the node reported. */
    public Duration update(String plugin) {
        List<Runner> own = trafficOf(plugin);
        if (own.isEmpty()) {
            throw new AssertionError("the plugin " + plugin + " has no traffic in " + Catalogue.class.getName());
        }
        own.forEach(runner -> runner.hurry(true));
        try {
            awaitRounds(own);
            Duration pause = updateNow(plugin);
            // The first of these may have begun before the update.
            awaitRounds(own);
            awaitRounds(own);
            return pause;
        } finally {
            own.forEach(runner -> runner.hurry(false));
        }
    }

    /** Lets each traffic show that it still works, stops it, and returns all that has gone wrong. */
    public List<String> finish() {
        List<String> faults = new ArrayList<>();
        faults.addAll(stalled());
        rest();
        for (Runner runner : runners) {
            faults.addAll(runner.faults());
            if (!runner.owed().isEmpty()) {
                faults.add(runner.plan().name() + ": acknowledged, and lost: " + runner.owed());
            }
        }
        Stream.of(hill, dale).flatMap(site -> site.errors().stream()).distinct().forEach(faults::add);
        hill.shell("plugin:list")
                .lines()
                .filter(line -> line.contains("faulty"))
                .forEach(faults::add);
        return faults;
    }

    /** From now on, adds every frame that makes, ends or repairs a link to the list returned. */
    public List<String> recordUpsets() {
        List<String> upsets = new CopyOnWriteArrayList<>();
        Stream.of(vhf, uhf)
                .forEach(air -> air.listen(frame -> {
                    if (Air.isUpset(frame)) {
                        upsets.add(frame.header() + " " + KissHub.typeOf(frame));
                    }
                }));
        return upsets;
    }

    /** From now on, writes a line for each frame on the air and for each {@link #note}. */
    void traceTo(Consumer<String> lines) {
        trace = lines;
        Map.of("vhf", vhf, "uhf", uhf)
                .forEach((name, air) -> air.listen(frame -> note(name + " " + frame.header()
                        + (frame.isCommand() ? " command " : " response ") + KissHub.typeOf(frame) + " "
                        + frame.body()
                                .slice(0, Math.min(16, frame.body().length()))
                                .toHex() + " " + frame.body().length())));
    }

    void note(String event) {
        trace.accept(Duration.ofMillis(world.now() / 1_000_000).toString().substring(2) + " " + event);
    }

    /** Lets the rounds that have begun end, and begins no more. */
    void rest() {
        runners.forEach(Runner::rest);
        world.await(pace.patience().multipliedBy(2), () -> runners.stream().noneMatch(Runner::isInRound));
    }

    Site dale() {
        return dale;
    }

    Air vhf() {
        return vhf;
    }

    Air uhf() {
        return uhf;
    }

    Address tcp(String name) {
        return Address.tcp(endpoint(name));
    }

    private List<Runner> trafficOf(String plugin) {
        return runners.stream()
                .filter(runner -> runner.plan().plugins().contains(plugin))
                .toList();
    }

    Duration updateNow(String plugin) {
        note("update of " + plugin);
        AtomicReference<String> answer = new AtomicReference<>("");
        during(Trouble.updateOf(plugin), () -> answer.set(hill.shell("plugin:update " + plugin)));
        Matcher pause = PAUSE.matcher(String.valueOf(answer.get()));
        if (!pause.find()) {
            throw new AssertionError("plugin:update " + plugin + " said " + answer);
        }
        return Duration.ofMillis(Long.parseLong(pause.group(1)));
    }

    void during(Trouble trouble, Runnable action) {
        troubles.add(trouble);
        try {
            action.run();
        } finally {
            runners.forEach(runner -> runner.troubleEnded(trouble));
            troubles.remove(trouble);
        }
    }

    void takeAway(Part part, Duration time) {
        during(part == Part.NEIGHBOUR ? Trouble.NO_NEIGHBOUR : Trouble.NO_TNC, () -> {
            Objects.requireNonNull(switchedOn.remove(part)).close();
            world.pass(time);
            switchOn(part);
        });
    }

    /** Waits for each traffic to complete a round, and describes those that do not. */
    List<String> stalled() {
        return stalledAmong(runners);
    }

    private List<String> stalledAmong(List<Runner> some) {
        long[] before = some.stream().mapToLong(Runner::rounds).toArray();
        Supplier<Stream<Runner>> stalled = () -> IntStream.range(0, before.length)
                .filter(i -> some.get(i).rounds() == before[i])
                .mapToObj(some::get);
        some.forEach(Runner::nudge);
        world.await(
                pace.patience().multipliedBy(2), () -> stalled.get().findAny().isEmpty());
        return stalled.get()
                .map(runner -> runner.plan().name() + " does not work; its last failure: " + runner.lastFailure())
                .toList();
    }

    private void awaitRounds(List<Runner> some) {
        List<String> stalled = stalledAmong(some);
        if (!stalled.isEmpty()) {
            throw new AssertionError(String.join("\n", stalled));
        }
    }

    private void switchOn(Part part) {
        switchedOn.put(
                part,
                switch (part) {
                    case TCP_TNC -> vhf.plugIn(tcp("hill-vhf"))::close;
                    case SERIAL_TNC -> world.plugIn(device, uhf);
                    case NEIGHBOUR -> world.start(dale.home());
                });
    }

    private Endpoint endpoint(String name) {
        return endpoints.computeIfAbsent(name, unused -> new Endpoint("127.0.0.1", world.freePort()));
    }

    private String fill(String template, Map<String, String> values) {
        return PLACEHOLDER
                .matcher(template)
                .replaceAll(found -> Matcher.quoteReplacement(Objects.requireNonNullElseGet(
                        values.get(found.group(1)),
                        () -> endpoint(found.group(1)).toString())));
    }

    private static String resource(String name) {
        return Unchecked.get(() -> {
            try (InputStream in = Objects.requireNonNull(BusyNetwork.class.getResourceAsStream(name))) {
                return new String(in.readAllBytes(), StandardCharsets.UTF_8);
            }
        });
    }
}

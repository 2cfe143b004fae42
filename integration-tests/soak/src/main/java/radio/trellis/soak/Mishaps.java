package radio.trellis.soak;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import radio.trellis.soak.script.Runner;
import radio.trellis.soak.script.Trouble;
import radio.trellis.soak.world.Air;
import radio.trellis.soak.world.Site;
import radio.trellis.soak.world.World;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.suite.harness.Wait;

/** The things that happen to a node on a hill. Each begins while all traffic is under way. */
final class Mishaps {
    private static final double LOSS = 0.1;
    private static final int UPDATES = 8;
    private static final List<Duration> CLOCK_ERRORS =
            List.of(Duration.ofDays(200), Duration.ofDays(-400), Duration.ofHours(-1), Duration.ZERO);

    private final World world;
    private final BusyNetwork network;
    private final Site hill;
    private final Random random;
    private final Map<String, Consumer<Duration>> kinds = new LinkedHashMap<>();
    private final Map<String, Integer> counts = new LinkedHashMap<>();
    private final List<String> plugins;
    private int updates;
    private int steps;
    private int reloads;

    /** @param smallDisk whether HILL's home is on a disk that may be filled */
    Mishaps(World world, BusyNetwork network, boolean smallDisk, long seed) {
        this.world = world;
        this.network = network;
        this.hill = network.hill();
        this.random = new Random(seed);
        this.plugins = BusyNetwork.plugins();
        kinds.put("spells of loss", this::lose);
        kinds.put("TCP TNC switched off", time -> network.takeAway(BusyNetwork.Part.TCP_TNC, time));
        kinds.put("serial TNC unplugged", time -> network.takeAway(BusyNetwork.Part.SERIAL_TNC, time));
        kinds.put("neighbour restarted", time -> network.takeAway(BusyNetwork.Part.NEIGHBOUR, time.dividedBy(4)));
        kinds.put("clock steps", time -> stepClock());
        kinds.put("reloads", time -> reload());
        kinds.put(
                "runs of " + UPDATES + " updates",
                time -> IntStream.range(0, UPDATES).forEach(each -> update()));
        if (smallDisk) {
            kinds.put("disk filled", this::fillDisk);
        }
    }

    /** One of each, in any order, and then a calm. */
    void cycle(Duration length) {
        List<String> order = new ArrayList<>(kinds.keySet());
        Collections.shuffle(order, random);
        Duration slot = length.dividedBy(order.size() + 1);
        long end = world.now() + length.toNanos();
        for (String kind : order) {
            long next = world.now() + slot.toNanos();
            stir();
            // From a moment, which links outlive, to most of the slot.
            Duration time = Duration.ofNanos(
                    (long) (slot.toNanos() * 0.8 * Math.pow(random.nextDouble(), world.isReal() ? 0.5 : 3)));
            network.note("begin: " + kind);
            Objects.requireNonNull(kinds.get(kind)).accept(time);
            network.note("end: " + kind);
            counts.merge(kind, 1, Integer::sum);
            world.pass(Duration.ofNanos(Math.max(0, next - world.now())));
        }
        world.pass(Duration.ofNanos(Math.max(0, end - world.now())));
    }

    Map<String, Integer> counts() {
        return counts;
    }

    private void stir() {
        network.runners().forEach(Runner::nudge);
        world.pass(Duration.ofMillis(random.nextInt(world.isReal() ? 100 : 20_000)));
    }

    private void lose(Duration time) {
        List<Air> channels = List.of(network.vhf(), network.uhf());
        channels.forEach(air -> air.lose(LOSS));
        world.pass(time);
        channels.forEach(air -> air.lose(0));
    }

    private void stepClock() {
        Duration error = CLOCK_ERRORS.get(steps++ % CLOCK_ERRORS.size());
        world.setClock(error);
        if (world.isReal()) {
            // Without libfaketime the node would run as if nothing had happened. Its log shows what date it has.
            Wait.until("the node's clock to be out by " + error, () -> {
                hill.shell("config:set prompt welcome=Step" + random.nextInt(1000));
                String line = hill.read("log/trellis.log").lines().reduce("", (earlier, later) -> later);
                return line.startsWith(LocalDate.ofInstant(Instant.now().plus(error), ZoneId.systemDefault())
                        .toString());
            });
        }
    }

    /** Changes sections of most of the services, which restarts them. */
    private void reload() {
        boolean odd = ++reloads % 2 == 1;
        String text = hill.read("trellis.conf");
        for (String change : List.of(
                "[netrom]\nttl = 24\n",
                "[rose]\ntrunk-idle = 14m\n",
                "[mail]\nkeep-bulletins = 29d\n",
                "[bbs]\nmax-users = 99\n",
                "[b2f]\nmax-sessions = 99\n",
                "[ratflector]\nallow = 127.0.0.1\n",
                "[dstar-reflector]\nreauthenticate = 50m\n",
                "[aprs]\nmax-hops = 3\n",
                "[digipeater]\nmax-delay = 1m\n",
                "[drats]\nstatus = Soaking\n",
                "[dextra]\nmax-links = 99\n",
                "[telnet]\nmax-sessions = 99\n",
                "[transfer]\nmax-file-mib = 9\n",
                "[port vhf]\ndescription = Reloaded\n")) {
            String heading = change.substring(0, change.indexOf('\n') + 1);
            text = odd ? text.replace(heading, change) : text.replace(change, heading);
        }
        String paclen = "[ax25]\npaclen = 200\n";
        hill.write("trellis.conf", odd ? text + paclen : text.replace(paclen, ""));
        // Like an update, a changed [mail] takes its commands away for a moment.
        network.during(Trouble.updateOf("mail"), () -> {
            String answer = hill.shell("node:reload");
            if (!answer.contains("[netrom]")) {
                throw new AssertionError("node:reload said " + answer);
            }
        });
    }

    private void update() {
        network.updateNow(plugins.get(updates++ % plugins.size()));
        stir();
    }

    /** Keeps it full, since the node frees a little now and then. */
    private void fillDisk(Duration time) {
        Path ballast = hill.home().resolveSibling("ballast");
        network.during(Trouble.FULL_DISK, () -> {
            int tries = 5;
            for (int i = 0; i < tries; i++) {
                fill(ballast);
                world.pass(time.dividedBy(tries));
            }
            Unchecked.run(() -> Files.delete(ballast));
        });
    }

    private static void fill(Path ballast) {
        try (OutputStream out = Files.newOutputStream(ballast, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
            byte[] page = new byte[4096];
            while (true) {
                out.write(page);
            }
        } catch (IOException full) {
            if (ballast.toFile().getUsableSpace() > 1 << 20) {
                throw new UncheckedIOException(full);
            }
        }
    }
}

package radio.trellis.netrom.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radio.trellis.api.common.Callsign;
import radio.trellis.netrom.internal.routing.Neighbour;
import radio.trellis.netrom.internal.routing.Route;
import radio.trellis.netrom.internal.routing.RoutingTable;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** A grid of 10 by 5 nodes, joined by 9600 bit/s links that lose one frame in ten. */
class FiftyNodesTest {
    private static final int WIDTH = 10;
    private static final int SIZE = 50;

    private final Simulation world = new Simulation(5);
    private final List<Site> sites = new ArrayList<>();
    private final Map<Set<Integer>, RadioChannel> links = new HashMap<>();

    private void build(boolean inp3) {
        for (int i = 0; i < SIZE; i++) {
            sites.add(new Site(world, "A" + i, "Q" + i)
                    .with("inp3", inp3)
                    .with("broadcast", 600_000L)
                    .with("maxHops", 20));
            if (i % WIDTH > 0) {
                link(i - 1, i);
            }
            if (i >= WIDTH) {
                link(i - WIDTH, i);
            }
        }
        sites.forEach(Site::start);
    }

    private void link(int one, int other) {
        RadioChannel channel = world.channel(9600).loss(0.1);
        sites.get(one).on(channel, 240);
        sites.get(other).on(channel, 240);
        links.put(Set.of(one, other), channel);
    }

    /** Follows the tables as a packet would. */
    private boolean arrives(int from, int to) {
        Callsign target = new Callsign("Q" + to, 0);
        int previous = -1;
        int at = from;
        for (int ttl = 25; ttl > 0 && at != to; ttl--) {
            RoutingTable table = sites.get(at).table();
            String cameFrom = "Q" + previous;
            Neighbour back = table.neighbours().stream()
                    .filter(near -> near.id().call().base().equals(cameFrom))
                    .findFirst()
                    .orElse(null);
            Optional<Route> route = table.destination(target).flatMap(destination -> destination.choose(back));
            if (route.isEmpty()) {
                return false;
            }
            previous = at;
            at = Integer.parseInt(route.get().neighbour().id().call().base().substring(1));
            if (!links.containsKey(Set.of(previous, at))) {
                return false;
            }
        }
        return at == to;
    }

    private void runUntilEveryNodeReachesEveryOther(Duration patience) {
        long deadline = world.now() + patience.toNanos();
        while (!IntStream.range(0, SIZE * SIZE).allMatch(pair -> arrives(pair / SIZE, pair % SIZE))) {
            assertTrue(world.now() < deadline, "no convergence in " + patience);
            world.runFor(Duration.ofMinutes(5));
        }
    }

    private void assertDataCrosses(int from, int to) {
        try (Answerer answerer = sites.get(to).node.listen("netrom:Q" + to)) {
            Terminal user = sites.get(from).node.dial("netrom:A" + to);
            user.send(Site.noise(2000, to));
            assertEquals(Site.noise(2000, to), answerer.accept().read(2000));
            user.close();
            user.awaitClose();
        }
    }

    @ParameterizedTest(name = "INP3 {0}")
    @ValueSource(booleans = {false, true})
    void convergesAndHealsAfterACut(boolean inp3) {
        build(inp3);
        runUntilEveryNodeReachesEveryOther(Duration.ofMinutes(inp3 ? 15 : 180));
        assertDataCrosses(0, 49);

        for (int row = 0; row < 4; row++) {
            links.remove(Set.of(row * WIDTH + 4, row * WIDTH + 5)).loss(1);
        }

        runUntilEveryNodeReachesEveryOther(Duration.ofMinutes(inp3 ? 20 : 360));
        assertDataCrosses(0, 9);
    }

    @Test
    void inp3WithdrawsANodeThatIsCutOff() {
        build(true);
        world.runFor(Duration.ofMinutes(15));
        assertTrue(hasTimedRoute(sites.get(49), "A0"));

        links.get(Set.of(0, 1)).loss(1);
        links.get(Set.of(0, WIDTH)).loss(1);
        world.runFor(Duration.ofMinutes(20));

        assertTrue(sites.stream().noneMatch(site -> hasTimedRoute(site, "A0")));
    }

    @Test
    void aPacketInARoutingLoopDies() {
        List<Site> ring = List.of(
                new Site(world, "A", "Q0"),
                new Site(world, "B", "Q1"),
                new Site(world, "C", "Q2"),
                new Site(world, "D", "Q3"));
        RadioChannel shared = world.channel(0);
        for (int i = 0; i < ring.size(); i++) {
            ring.get(i)
                    .on(shared, 200)
                    .with("routes", Site.list("LOST:Q9 p1 Q" + (i % 3 + 1) + " 200"))
                    .start();
        }

        ring.get(0).netrom.run(network -> network.trace("LOST"));
        world.runFor(Duration.ofHours(1));

        assertEquals(
                24,
                ring.stream()
                        .mapToLong(site -> site.counter("packets forwarded"))
                        .sum());
        assertEquals(
                1,
                ring.stream()
                        .mapToLong(site -> site.counter("packets dropped: looping"))
                        .sum());
    }

    private static boolean hasTimedRoute(Site site, String name) {
        return site.table()
                .find(name)
                .filter(found -> !found.byTime().isEmpty())
                .isPresent();
    }
}

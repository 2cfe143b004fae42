package radio.trellis.netrom.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** Circuits across a diamond: WEST reaches EAST through NORTH, or less well through SOUTH. */
class CircuitsTest {
    private Simulation world;
    private Site west;
    private Site north;
    private Site south;
    private Site east;
    private RadioChannel westNorth;
    private RadioChannel northEast;
    private Answerer answerer;

    private void build(long seed, double loss, boolean inp3) {
        world = new Simulation(seed);
        westNorth = world.channel(9600);
        northEast = world.channel(9600);
        RadioChannel westSouth = world.channel(1200);
        RadioChannel southEast = world.channel(9600);
        west = new Site(world, "WEST", "Q1WST").on(westNorth, 220).on(westSouth, 180);
        north = new Site(world, "NORTH", "Q2NTH").on(westNorth, 220).on(northEast, 220);
        south = new Site(world, "SOUTH", "Q3STH").on(westSouth, 180).on(southEast, 180);
        east = new Site(world, "EAST", "Q4EST")
                .on(northEast, 220)
                .on(southEast, 180)
                .with("applications", Site.list("BBS:Q4EST-8", "GONE:Q4EST-9"));
        sites().forEach(site -> site.with("inp3", inp3).start());
        answerer = east.node.listen("call:Q4EST-8");
        world.runFor(Duration.ofMinutes(65));
        Stream.of(westNorth, northEast, westSouth, southEast).forEach(channel -> channel.loss(loss));
    }

    private List<Site> sites() {
        return List.of(west, north, south, east);
    }

    @Property(seed = "1", tries = 15)
    void dataCrossesBothWaysWhileEveryNodeIsUpgradedAgainAndAgain(
            @ForAll long seed, @ForAll @IntRange(max = 20) int lossPercent, @ForAll boolean inp3) {
        build(seed, lossPercent / 100.0, inp3);
        Bytes up = Site.noise(70_000, seed);
        Bytes down = Bytes.latin1("A line of a bulletin that compresses well.\r".repeat(500));
        Terminal user = west.node.dial("netrom:bbs?from=Q5USR-2");
        user.send(up);
        Terminal bbs = answerer.accept();
        bbs.send(down);

        RandomGenerator random = world.newRandom();
        while (bbs.receivedLength() < up.length() && bbs.closeReason().isEmpty()) {
            world.runFor(Duration.ofMillis(random.nextInt(5000)));
            sites().get(random.nextInt(4)).start();
        }

        assertEquals(up, bbs.received());
        assertEquals(down, user.read(down.length()));
        assertEquals("netrom:Q4EST-8?alias=BBS", user.connection().peer().toString());
        assertEquals("netrom:Q1WST/Q5USR-2", bbs.connection().peer().toString());
        user.send("73");
        user.close();
        assertEquals(CloseReason.NORMAL, bbs.awaitClose());
        assertEquals(up.length() + 2, bbs.receivedLength());
    }

    @Property(seed = "2", tries = 8)
    void aCircuitOutlivesTheLinkThatItBeganOn(@ForAll long seed, @ForAll boolean inp3) {
        build(seed, 0, inp3);
        Bytes data = Site.noise(30_000, seed);
        Terminal user = west.node.dial("netrom:BBS");
        user.send(data);
        Terminal bbs = answerer.accept();
        world.runUntil(() -> bbs.receivedLength() > 10_000);
        assertEquals("Q2NTH", west.nextHop("BBS"));

        westNorth.loss(1);

        assertEquals(data, bbs.read(data.length()));
        assertEquals("Q3STH", west.nextHop("BBS"));
        westNorth.loss(0);
        world.runUntil(Duration.ofHours(2), () -> west.nextHop("BBS").equals("Q2NTH"));
    }

    @Test
    void aSlowReaderChokesTheSenderForAsLongAsItLikes() {
        build(1, 0, false);
        Bytes data = Site.noise(100_000, 1);
        Terminal user = west.node.dial("netrom:BBS");
        Terminal bbs = answerer.accept();
        bbs.connection().pause();
        user.send(data);

        world.runFor(Duration.ofHours(1));
        assertFalse(user.connection().isWritable());
        bbs.connection().resume();

        assertEquals(data, bbs.read(data.length()));
    }

    @Test
    void aReaderThatStallsForHoursLosesNoCompressedText() {
        build(1, 0, false);
        Bytes text = Bytes.latin1("A line that compresses well.\r".repeat(20_000));
        west.node.dial("netrom:BBS").send(text);
        Terminal bbs = answerer.accept();
        bbs.connection().pause();

        world.runFor(Duration.ofHours(5));
        bbs.connection().resume();

        assertEquals(text, bbs.read(text.length()));
    }

    @Test
    void anAbortEndsACircuitThatWasStillDelivering() {
        build(1, 0, false);
        Terminal user = west.node.dial("netrom:BBS");
        answerer.accept().connection().pause();
        user.send(Site.noise(12_000, 1));
        user.close();
        world.runFor(Duration.ofMinutes(2));
        assertEquals(1, east.counter("circuits"));

        user.connection().abort(CloseReason.NORMAL);

        world.runUntil(Duration.ofSeconds(30), () -> east.counter("circuits") == 0);
    }

    @Test
    void switchingInp3OffWithdrawsWhatItAnnounced() {
        build(1, 0, true);
        BooleanSupplier timedViaNorth = () -> west.table().find("EAST").orElseThrow().byTime().stream()
                .anyMatch(route -> route.neighbour().id().call().equals(north.node.call()));
        assertTrue(timedViaNorth.getAsBoolean());

        north.with("inp3", false).start();
        world.runFor(Duration.ofMinutes(1));

        assertFalse(timedViaNorth.getAsBoolean());
    }

    @Test
    void compressionSavesAirtime() {
        assertTrue(bytesOnAirForText(true) * 4 < bytesOnAirForText(false));
    }

    @Test
    void callsThatFailSayWhy() {
        build(1, 0, false);
        assertEquals(
                CloseReason.unreachable("no NET/ROM node NOWHERE is known"),
                west.node.dial("netrom:NOWHERE").awaitClose());
        assertEquals(
                CloseReason.refused("Q4EST-9 is busy"),
                west.node.dial("netrom:GONE").awaitClose());
        east.netrom.finish();
        assertEquals(
                CloseReason.timedOut("no answer from Q4EST-8"),
                west.node.dial("netrom:BBS").awaitClose());
    }

    @Test
    void aNodeReachesItsOwnApplication() {
        build(1, 0, false);
        east.node.dial("netrom:BBS").send("hello");

        answerer.accept().expect("hello");
    }

    @Test
    void theFarEndIsToldWhenTheNodeStopsOrNetromIsRemoved() {
        for (Consumer<Site> ending :
                List.<Consumer<Site>>of(site -> site.node.shutDown(), site -> site.netrom.close())) {
            build(1, 0, false);
            west.node.dial("netrom:BBS").awaitOpen();
            Terminal bbs = answerer.accept();

            ending.accept(west);

            world.runUntil(Duration.ofSeconds(30), () -> bbs.closeReason().isPresent());
        }
    }

    @Test
    void anIdleCircuitFindsOutThatTheFarNodeHasRestarted() {
        build(1, 0, false);
        Terminal user = west.node.dial("netrom:BBS").awaitOpen();
        northEast.loss(1);
        east.netrom.finish();
        world.runFor(Duration.ofMinutes(5));
        northEast.loss(0);
        east.start();

        assertEquals(CloseReason.Kind.RESET, user.awaitClose().kind());
    }

    @Test
    void aCircuitIsClosedOnceItHasCarriedNothingForTheTimeThatIsSet() {
        build(1, 0, false);
        west.with("idle", 240_000L).start();
        Terminal user = west.node.dial("netrom:BBS").awaitOpen();
        world.runFor(Duration.ofMinutes(3));
        user.send("still here");
        world.runFor(Duration.ofMinutes(3));
        west.start();
        long before = world.now();

        assertEquals(CloseReason.Kind.TIMED_OUT, user.awaitClose().kind());
        assertEquals(1, Math.round((world.now() - before) / 60e9));
    }

    @Test
    void anIdleTimeThatIsSetOrShortenedReachesTheCircuitsThatAreOpen() {
        build(1, 0, false);
        for (long former : new long[] {0, 86_400_000}) {
            west.with("idle", former).start();
            Terminal user = west.node.dial("netrom:BBS").awaitOpen();
            west.with("idle", 240_000L).start();

            world.runFor(Duration.ofSeconds(239));
            assertTrue(user.closeReason().isEmpty());
            world.runFor(Duration.ofSeconds(2));
            assertEquals(
                    CloseReason.Kind.TIMED_OUT, user.closeReason().orElseThrow().kind());
        }
    }

    @Test
    void aTraceListsTheNodesOutAndBack() {
        build(1, 0, false);
        CompletableFuture<Optional<Tracer.Trace>> trace = west.netrom.call(network -> network.trace("EAST"));

        world.runUntil(trace::isDone);

        assertEquals(
                "Q1WST Q2NTH Q4EST* Q2NTH Q1WST", trace.join().orElseThrow().nodes());
    }

    @Test
    void inp3PrefersTheQuickWayWhateverTheQualitiesSay() {
        build(1, 0, true);
        west.with("neighbours", Site.list("p1 Q2NTH 100")).start();
        world.runFor(Duration.ofMinutes(35));
        assertEquals("Q2NTH", west.nextHop("EAST"));

        west.with("inp3", false).start();

        assertEquals("Q3STH", west.nextHop("EAST"));
    }

    private long bytesOnAirForText(boolean compress) {
        build(1, 0, false);
        east.with("compress", compress).start();
        List<RadioChannel.Sent> air = northEast.record();
        String text = "Net control: all stations, stand by.\r".repeat(300);
        west.node.dial("netrom:BBS").send(text);
        answerer.accept().expect(text);
        return air.stream().mapToLong(sent -> sent.bytes().length()).sum();
    }
}

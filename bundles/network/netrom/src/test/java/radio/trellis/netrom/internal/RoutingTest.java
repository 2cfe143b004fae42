package radio.trellis.netrom.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.netrom.internal.wire.Names;
import radio.trellis.netrom.internal.wire.NodesBroadcast;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.Simulation;

class RoutingTest {
    private static final Callsign PEER = Callsign.parse("N0PEE-5");

    private final Simulation world = new Simulation(1);
    private final RadioChannel channel = world.channel(0);
    private final ScriptedStation air = channel.station();
    private final Site site = new Site(world, "ALPHA", "N0AAA-7").on(channel, 192);

    private void hear(Callsign sender, Bytes information) {
        air.send(Frame.ui(Names.NODES, sender, List.of(), Pid.NETROM, information));
        world.settle();
    }

    private void hear(String sender, String destination, int quality) {
        Callsign call = Callsign.parse(destination);
        hear(
                Callsign.parse(sender),
                new NodesBroadcast("", List.of(new NodesBroadcast.Entry(call, "", call, quality))).encode());
    }

    private void hearCapture() {
        hear(PEER, Vectors.at("scripted-neighbour.tsv", "4.4", "P>A"));
    }

    private void hearMany(Callsign sender, int first, int count) {
        for (int from = first; from < first + count; from += 10) {
            hear(
                    sender,
                    new NodesBroadcast(
                                    "",
                                    IntStream.range(from, from + 10)
                                            .mapToObj(n -> new NodesBroadcast.Entry(
                                                    new Callsign("Q" + n, 0), "A" + n, sender, 200))
                                            .toList())
                            .encode());
        }
    }

    private List<NodesBroadcast> broadcastsIn(Duration time) throws MalformedException {
        List<NodesBroadcast> heard = new ArrayList<>();
        for (Frame frame : air.listenFor(time)) {
            if (frame.isUi()) {
                heard.add(NodesBroadcast.decode(frame.uiInformation()));
            }
        }
        return heard;
    }

    private static String listed(NodesBroadcast broadcast) {
        return broadcast.entries().stream()
                .map(entry ->
                        Names.label(entry.alias(), entry.call()) + " " + entry.neighbour() + " " + entry.quality())
                .collect(Collectors.joining(", "));
    }

    @Test
    void qualitiesAreScaledAndPoorAndLoopingRoutesLeftOut() throws MalformedException {
        site.with("applications", Site.list("bbs:N0AAA-1 200")).start();
        hearCapture();

        assertEquals(
                "BBS:N0AAA-1 N0AAA-7 200, PEER:N0PEE-5 N0PEE-5 192, PEEBBS:N0PEE-1 N0PEE-5 191, EXX:N0X N0PEE-5 191, WYE:N0Y N0PEE-5 75",
                listed(broadcastsIn(Duration.ofSeconds(5)).get(0)));
        assertEquals(
                List.of("Routes to: EXX:N0X", "> 191 6 1 N0PEE-5"),
                site.reports().routesTo("exx"));
        assertEquals(List.of("Routes", "  1 N0PEE-5 192 4"), site.reports().neighbourList());
        assertEquals(
                List.of("Routes to N0PEE-5", "NET/ROM: via 1 N0PEE-5", "Heard: on port 1 (p1)"),
                site.reports().waysTo("n0pee-5"));
    }

    @Test
    void aRouteStopsBeingAdvertisedAndThenGoes() throws MalformedException {
        site.start();
        hear("Q1ONE", "Q9FAR", 255);

        List<Integer> sizes = broadcastsIn(Duration.ofMinutes(175)).stream()
                .map(sent -> sent.entries().size())
                .toList();
        assertEquals(List.of(2, 2, 2, 0, 0, 0), sizes);
        assertEquals("Q1ONE", site.nextHop("Q9FAR"));

        world.runFor(Duration.ofMinutes(10));
        assertEquals("none", site.nextHop("Q9FAR"));
        assertEquals(0, site.table().neighbours().size());
    }

    @Test
    void theBestThreeRoutesAreKeptAndOneThatTurnsBackIsDropped() {
        site.start();
        hear("Q1ONE", "Q9FAR", 100);
        hear("Q2TWO", "Q9FAR", 250);
        hear("Q3THR", "Q9FAR", 150);
        hear("Q4FOU", "Q9FAR", 200);
        assertEquals(
                List.of("Routes to: Q9FAR", "> 188 6 1 Q2TWO", "  150 6 1 Q4FOU", "  113 6 1 Q3THR"),
                site.reports().routesTo("Q9FAR"));

        hear(
                Callsign.parse("Q2TWO"),
                new NodesBroadcast(
                                "",
                                List.of(new NodesBroadcast.Entry(Callsign.parse("Q9FAR"), "", site.node.call(), 250)))
                        .encode());

        assertEquals("Q4FOU", site.nextHop("Q9FAR"));
    }

    @Test
    void lockedRoutesStayAndBlockedNeighboursAreReachedOnlyThroughOthers() {
        site.with("neighbours", Site.list("p1 Q5LOK 100 via Q6DIG"))
                .with("routes", Site.list("FAR:Q9FAR p1 Q5LOK 60"))
                .with("blocked", Site.list("Q7BAD"))
                .start();
        hear("Q1ONE", "Q9FAR", 255);
        hear("Q7BAD", "Q8HID", 255);
        hear("Q1ONE", "Q7BAD", 255);
        assertEquals(
                List.of("Q5LOK", "none", "Q1ONE"),
                Stream.of("FAR", "Q8HID", "Q7BAD").map(site::nextHop).toList());

        world.runFor(Duration.ofDays(1));
        air.listenFor(Duration.ZERO);
        site.node.dial("netrom:FAR");

        assertEquals("N0AAA-7>Q5LOK,Q6DIG", air.next().header());
    }

    @Test
    void broadcastsFitThePortsFrameSize() {
        site.paclen = 100;
        site.start();
        hearMany(PEER, 0, 40);

        List<Integer> lengths = air.listenFor(Duration.ofSeconds(5)).stream()
                .map(frame -> frame.uiInformation().length())
                .toList();

        assertEquals(91, Collections.max(lengths));
        assertEquals(41, lengths.stream().mapToInt(length -> (length - 7) / 21).sum());
    }

    @Test
    @Limit("netrom: Broadcasts that neighbours ask for")
    void aPollIsAnsweredButAFloodOfThemIsNot() throws MalformedException {
        site.start();
        hearCapture();
        broadcastsIn(Duration.ofMinutes(1));

        for (int second = 0; second < 5; second++) {
            hear(PEER, Vectors.at("scripted-neighbour.tsv", "11.7", "P>A"));
            world.runFor(Duration.ofSeconds(1));
        }

        assertEquals(1, broadcastsIn(Duration.ZERO).size());
    }

    @Test
    void malformedBroadcastsAreDroppedAndCounted() {
        site.start();
        hear(PEER, Bytes.hex("ff4142"));
        hear(PEER, Bytes.hex("00414243444546"));
        hear(PEER, Bytes.hex("ff1b5b324a2020"));
        assertEquals(0, site.table().destinations().size());

        hear(PEER, Bytes.hex("ff414243444546").concat(Bytes.copyOf(new byte[21])));

        assertEquals(1, site.table().destinations().size());
        assertEquals(4, site.counter("bad input"));
    }

    @Test
    void savedRoutesAreUsedAfterARestartButNotAdvertised() throws MalformedException {
        site.start();
        hearCapture();
        world.runFor(Duration.ofMinutes(31));
        site.netrom.finish();
        air.listenFor(Duration.ZERO);
        site.savedRoutes += "not a route\n";

        site.start();

        assertEquals(
                List.of(""),
                broadcastsIn(Duration.ofMinutes(1)).stream()
                        .map(RoutingTest::listed)
                        .toList());
        assertEquals("N0PEE-5", site.nextHop("WYE"));
        assertEquals(1, site.counter("bad input"));
    }

    @Test
    void aStepOfTheDateBringsNoBroadcastAndAgesNoRoute() throws MalformedException {
        site.start();
        hear("Q1ONE", "Q9FAR", 255);
        broadcastsIn(Duration.ofMinutes(1));
        for (int days : new int[] {200, -400}) {
            world.stepWallClock(Duration.ofDays(days));
            assertEquals(List.of(), broadcastsIn(Duration.ofMinutes(10)));
        }
        assertEquals(
                List.of("Routes to: Q9FAR", "> 191 6 1 Q1ONE"), site.reports().routesTo("Q9FAR"));
        assertEquals(1, broadcastsIn(Duration.ofMinutes(10)).size());
    }
}

package radio.trellis.dstar.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.service.State;
import radio.trellis.dstar.internal.control.Directory;
import radio.trellis.dstar.internal.control.Location;
import radio.trellis.dstar.internal.reflector.ReflectorSettings;
import radio.trellis.dstar.internal.stream.Held;
import radio.trellis.dstar.internal.stream.Streams;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Dsrp;
import radio.trellis.dstar.internal.wire.Dsvt;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.Voice;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** The limits of the open reflector and its members. */
class NetworkLimitsTest {
    private final Simulation world = new Simulation(1);
    private final Hilltop hill = new Hilltop(world, "N0RPT", 20010);
    private final Hub hub = new Hub(world, "N0REF", 30100, ReflectorSettings.DECENTRALISED);

    NetworkLimitsTest() throws IOException {}

    /** A federated reflector that answers nothing, and whose own lines have no limit of rate. */
    private Visitor peer(String call, int voicePort) {
        return new Visitor(
                world, 30100, hub.ticketFor(call, "reflector"), call, ReflectorSettings.DECENTRALISED, voicePort);
    }

    private static long count(Visitor visitor, String verb) {
        return visitor.lines.stream().filter(line -> line.startsWith(verb)).count();
    }

    private static String station(int number) {
        return Calls.pad("Q" + number, Calls.LENGTH);
    }

    @Test
    @Limit("dstar: Failed logins from one host")
    void callersWhoDoNotLogInAreFewAndBrief() {
        List<Terminal> callers = IntStream.range(0, 21)
                .mapToObj(n -> hill.node.dial("tcp:127.0.0.1:30100"))
                .toList();
        world.runFor(Duration.ofSeconds(29));
        assertEquals(
                List.of(callers.get(20)),
                callers.stream()
                        .filter(caller -> caller.closeReason().isPresent())
                        .toList());
        world.runFor(Duration.ofSeconds(1));
        assertTrue(callers.stream().allMatch(caller -> caller.closeReason().isPresent()));
    }

    @Test
    @Limit("dstar: Control lines from one gateway")
    void linesPastTheRateAreDroppedAndOneTooLongEndsTheLink() {
        Visitor visitor = hub.visit("N0EEE", "B", 24000);
        IntStream.range(0, 1001).forEach(n -> visitor.say("QUERY", n, station(n)));
        assertEquals(1000, count(visitor, "UNKNOWN"));
        world.runFor(Duration.ofSeconds(1));
        visitor.say("X".repeat(256));
        assertFalse(visitor.lines.contains("lost"));
        visitor.say("X".repeat(257));
        assertTrue(visitor.lines.contains("lost"));
    }

    @Test
    void aModuleIsRegisteredOnceHoweverOftenItIsNamed() {
        new Visitor(world, 30100, hub.ticketFor("N0EEE", "B"), "N0EEE", "B".repeat(200), 24000);
        assertEquals(
                1,
                hub.directory().lines().filter(line -> line.contains("N0EEE")).count());
    }

    @Test
    @Limit("dstar: Unknown callers that a gateway asks the directory about")
    void callersFromUnknownHostsCauseFewQueries() {
        hub.enrol(hill);
        Header header = hill.header('B', "Q8BAD", Calls.CQ);
        Script first = new Script(world, 1, hill.voicePort);
        IntStream.range(0, 11).forEach(id -> first.send(Dsvt.G2.header(id, header)));
        assertEquals(10, hill.counter("queries"));
        for (int host = 2; host <= 42; host++) {
            new Script(world, new Endpoint("127.0.0." + host, 1), hill.voicePort).send(Dsvt.G2.header(7, header));
        }
        assertEquals(50, hill.counter("queries"));
        assertEquals(52, hill.counter(Streams.STRANGERS));
    }

    @Test
    @Limit("dstar: Open queries")
    void aGatewayAndAReflectorHoldFewQueriesOpen() {
        Visitor asker = peer("N0ONE", 24000);
        Visitor silent = peer("N0TWO", 24001);
        IntStream.rangeClosed(0, 4096).forEach(n -> asker.say("QUERY", "id" + n, station(n)));
        assertEquals(4096, count(silent, "QUERY"));

        int[] ports = IntStream.range(1, 6).toArray();
        hill.start(Map.of(
                "repeaters",
                IntStream.of(ports)
                        .mapToObj(port -> (char) ('A' + port) + "@" + port)
                        .toArray(String[]::new)));
        hub.join(hill, hub.ticketFor("N0RPT", "BCDEF"));
        for (int port : ports) {
            Script repeater = new Script(world, port, 20010);
            IntStream.range(0, 52)
                    .forEach(id ->
                            repeater.send(Dsrp.header(id, hill.header((char) ('A' + port), "Q1ONE", station(id)))));
        }
        assertEquals(List.of(256L, 4L), List.of(hill.counter("queries"), hill.counter("calls with no route")));
    }

    @Test
    @Limit("dstar: Ids of queries and news that a reflector remembers")
    void anIdIsForgottenOnlyAfterThousandsMore() {
        Visitor sender = peer("N0ONE", 24000);
        Visitor listener = peer("N0TWO", 24001);
        IntStream.range(0, 8192).forEach(n -> sender.say("WITHDRAW", "id" + n, station(n)));
        sender.say("WITHDRAW", "id0", station(0));
        assertEquals(8192, count(listener, "WITHDRAW"));
        sender.say("WITHDRAW", "one-more", station(0));
        sender.say("WITHDRAW", "id0", station(0));
        assertEquals(8194, count(listener, "WITHDRAW"));
    }

    @Test
    @Limit("dstar: A directory or cache")
    void fullDirectoriesLoseTheirOldestAndAreHandedOver() {
        // A reflector has two and a gateway one, and a node may run both.
        List<Directory> all = List.of(new Directory(), new Directory(), new Directory());
        for (Directory directory : all) {
            IntStream.rangeClosed(0, 20_000)
                    .forEach(n -> directory.put(
                            station(n),
                            new Location(Calls.field("N0RPT", 'B'), Addresses.parse("192.0.2.1:40000")),
                            n));
        }
        for (State saved : all.stream().map(Directory::save).toList()) {
            Directory successor = new Directory();
            successor.restore(saved);
            assertEquals(
                    List.of(false, true, true),
                    IntStream.of(0, 1, 20_000)
                            .mapToObj(n -> successor.get(station(n)).isPresent())
                            .toList());
        }
    }

    @Test
    @Limit("dstar: Stations that a gateway has yet to report")
    void whileTheReflectorIsDownAGatewayKeepsFewReports() {
        hub.enrol(hill);
        hub.fail();
        IntStream.rangeClosed(0, 200).forEach(n -> hill.b.talk(hill.header('B', station(n), Calls.CQ), 1, frame -> {}));
        hub.restart();
        world.runFor(Duration.ofMinutes(2));
        assertEquals(
                200, hub.directory().lines().filter(line -> line.contains(" Q")).count());
    }

    @Test
    @Limit("dstar: Frames held while a callsign is looked up")
    void heldFramesAreBoundedButTheLastIsKept() {
        Held held = new Held();
        Script.speech(251).forEach(held::frame);
        List<Voice> passed = new ArrayList<>();
        held.release(passed::add);
        assertEquals(List.of(Script.frame(249), Voice.end(251)), passed.subList(249, passed.size()));
    }
}

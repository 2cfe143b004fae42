package radio.trellis.drats.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.position.Fix;
import radio.trellis.aprs.internal.packet.PositionService;
import radio.trellis.drats.internal.position.Sentences;
import radio.trellis.drats.internal.wire.Classic;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Deframer;
import radio.trellis.drats.internal.wire.Types;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** The limits of frames, links, chat and positions. */
class LinkLimitsTest {
    private final Simulation world = new Simulation(1);
    private final Site site;

    LinkLimitsTest(@TempDir Path folder) {
        site = new Site(world, "N0NOD", folder).drats(Map.of()).ratflector(Map.of());
    }

    private static Ddt2Frame chat(String from, String text) {
        return new Ddt2Frame(from, Ddt2Frame.EVERYONE, Ddt2Frame.CHAT, Types.TEXT, 0, Bytes.latin1(text));
    }

    private static String position(String station) {
        return Sentences.gpsA(new Fix(station, 45, -122, Fix.DOT, ""), new PositionService());
    }

    @Test
    @Limit("drats: A frame")
    void aFrameIsBoundedOnTheWireAndOnceInflated() {
        List<String> problems = new ArrayList<>();
        Deframer deframer = new Deframer(problems::add);
        Function<Integer, Bytes> zeros =
                size -> Classic.encode(new Ddt2Frame("N0AAA", "N0BBB", 4, 4, 0, Bytes.copyOf(new byte[size])));
        AtomicInteger frames = new AtomicInteger();
        deframer.read(Bytes.join(Collections.nCopies(3000, zeros.apply(32_768))), frame -> frames.incrementAndGet());
        assertEquals(3000, frames.get(), "together they are larger than the heap");
        for (Bytes bad : List.of(
                zeros.apply(32_769),
                Bytes.latin1("[SOB]" + "x".repeat(16_380)),
                Classic.encode(chat("N0AAA", "x".repeat(16_350))))) {
            assertEquals(List.of(), deframer.read(bad));
        }
        String tooLong = "a D-RATS frame is longer than 16384 bytes";
        assertEquals(List.of("compressed data inflates to more than 32768 bytes", tooLong, tooLong), problems);
    }

    @Test
    @Limit("drats: Frames waiting for a connection")
    void aFloodDisconnectsNobodyButAClientThatStopsReadingIsShed() {
        site.start();
        Caller flooder = new Caller(site, "N0AAA");
        Caller slow = new Caller(site, "N0BBB");
        Caller stalled = new Caller(site, "N0CCC");
        Stream.of(slow, stalled).forEach(caller -> caller.terminal.connection().pause());
        IntStream.range(0, 300).forEach(n -> flooder.say("CQCQCQ", "x".repeat(4000)));
        world.runFor(Duration.ofSeconds(59));
        slow.terminal.connection().resume();
        int kept = slow.heard().size();
        assertEquals(2 * (300 - kept), site.counter("frames dropped"));
        assertTrue(kept >= 6 && kept < 16, "24 KiB, and what the simulated socket holds: " + kept);

        world.runFor(Duration.ofSeconds(2));
        flooder.say("CQCQCQ", "still here");
        assertEquals(List.of("still here"), slow.texts());
        assertEquals(2, site.call(Drats::links).rows().size());
        assertEquals(1, site.counter("bad input"));
    }

    @Test
    @Limit("drats: Frames waiting for a connection")
    void anUpstreamRatflectorThatStopsReadingIsDialledAgain() {
        Answerer server = world.node("N0UP").listen("tcp:127.0.0.1:9100");
        site.drats(Map.of("ratflector", "127.0.0.1:9100"))
                .ratflector(Map.of("bridgeRatflector", true))
                .start();
        Terminal stalled = server.accept();
        stalled.send("100 Welcome\r\n");
        stalled.connection().pause();
        Caller caller = new Caller(site, "N0AAA");
        IntStream.range(0, 300).forEach(n -> caller.say("CQCQCQ", "x".repeat(4000)));
        world.runFor(Duration.ofSeconds(59));
        caller.say("CQCQCQ", "early");
        world.runFor(Duration.ofSeconds(2));
        assertFalse(server.hasCaller());

        caller.say("CQCQCQ", "late");
        Terminal again = server.accept();
        assertTrue(site.node.supervisor().services().toString().contains("it has stopped reading"));
        again.send("100 Welcome\r\n");
        world.settle();
        caller.say("CQCQCQ", "back");
        again.expect("back[EOB]");
    }

    @Test
    @Limit("drats: Frames waiting for a radio")
    void aBridgedRadioQueuesAMinuteAndASerialOne16KiB() {
        RadioChannel channel = world.channel(1200);
        List<RadioChannel.Sent> air = channel.record();
        Answerer device = site.node.listen("serial:/dev/radio?speed=9600");
        site.on(channel)
                .drats(Map.of("device", "/dev/radio"))
                .ratflector(Map.of("ports", Site.list("vhf"), "bridgeDevice", true))
                .start();
        Terminal radio = device.accept();
        Caller caller = new Caller(site, "N0AAA");
        IntStream.range(0, 20).forEach(n -> caller.say("CQCQCQ", "x".repeat(1000)));
        world.runFor(Duration.ofMinutes(5));
        assertEquals(9, air.size(), "of 7.1 s each");
        assertEquals(1 + 16, new Deframer(cause -> {}).read(radio.received()).size(), "with the warm-up");
        assertEquals(11 + 4, site.counter("frames dropped"));
    }

    @Test
    @Limit("drats: What a port remembers of recent frames")
    void aPortForgetsHalfFramesAndCopiesOldestFirst() {
        RadioChannel channel = world.channel(0);
        site.on(channel).drats(Map.of("ports", Site.list("vhf"))).start();
        ScriptedStation air = channel.station();
        BiConsumer<Integer, Bytes> send = (sender, bytes) -> air.sendUi("Q" + sender + ">DRATS:" + bytes.toLatin1());
        Function<Integer, Bytes> wire = n -> Classic.encode(chat("N0AAA", "" + n));
        IntStream.rangeClosed(0, 32).forEach(n -> send.accept(n, wire.apply(n).slice(0, 20)));
        IntStream.of(1, 0).forEach(n -> send.accept(n, wire.apply(n).slice(20)));
        world.settle();
        assertEquals(List.of("N0AAA: 1"), site.chat());

        IntStream.rangeClosed(100, 164).forEach(n -> send.accept(1, wire.apply(n)));
        IntStream.of(101, 100).forEach(n -> send.accept(2, wire.apply(n)));
        world.settle();
        assertEquals(
                List.of("N0AAA: 164", "N0AAA: 100"),
                site.chat().subList(65, site.chat().size()));
    }

    @Test
    @Limit("drats: Pings and requests answered")
    void aLinkIsAnsweredTwentyTimesAndThenSlowly() {
        Caller caller = new Caller(site.start(), "N0AAA");
        for (int answers : new int[] {20, 1}) {
            IntStream.range(0, 21).forEach(n -> caller.send("N0NOD", Ddt2Frame.CHAT, Types.ECHO, 0, Bytes.EMPTY));
            assertEquals(answers, caller.heard().size());
            world.runFor(Duration.ofSeconds(2));
        }
    }

    @Test
    @Limit({"drats: Chat", "drats: Stations and positions remembered"})
    void theLatestChatStationsAndPositionsAreKept() {
        Caller caller = new Caller(site.start(), "N0AAA");
        for (int n = 0; n <= 1000; n++) {
            caller.send(chat("Q" + n, "x".repeat(4097)));
            caller.terminal.send(position("Q" + n));
            world.settle();
        }
        site.start();
        assertEquals(
                List.of(200, "Q801: " + "x".repeat(4096)),
                List.of(site.chat().size(), site.chat().get(0)));
        List<List<String>> stations = site.call(Drats::stations).rows();
        assertEquals(
                List.of(1000, "Q1"), List.of(stations.size(), stations.get(0).get(0)));
        assertEquals(1000, site.station(own -> own.positions().all()).size());
        assertThrows(
                IllegalArgumentException.class,
                () -> site.station(own -> {
                    own.chat().say("N0AAA", "x".repeat(4097));
                    return true;
                }));
    }

    @Test
    @Limit("drats: Positions passed to or from APRS")
    void fewPositionsGoOnTheAir() {
        site.on(world.channel(1200)).drats(Map.of("toAprs", Site.list("vhf"))).start();
        Caller caller = new Caller(site, "N0AAA");
        IntStream.rangeClosed(0, 6).forEach(n -> caller.terminal.send(position("Q" + n + "CAR")));
        world.runFor(Duration.ofSeconds(59));
        caller.terminal.send(position("Q0CAR"));
        world.runFor(Duration.ofSeconds(1));
        assertEquals(6, site.counter("positions to APRS"));
        caller.terminal.send(position("Q0CAR"));
        world.settle();
        assertEquals(7, site.counter("positions to APRS"));
    }
}

package radio.trellis.dstar.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.frame.Fcs;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.dstar.internal.osgi.DextraComponent;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Dsrp;
import radio.trellis.dstar.internal.wire.Dsvt;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.SlowData;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Configs;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

/** The limits of {@code [dextra]} and of a gateway's own site. */
class LinkLimitsTest {
    private static final Header TALK = Header.of("XRF999 A", "XRF999 G", Calls.CQ, "Q2TWO   ", "    ");

    private final Simulation world = new Simulation(1);
    private final SimulatedNode hub = world.node("N0NOD");
    private final Hilltop hill = new Hilltop(world, "N0RPT", 20010);
    private final List<String> answers = new ArrayList<>();

    private DextraComponent reflector() {
        return new DextraComponent(hub, Configs.of(DextraComponent.Config.class, Map.of("call", "XRF999")));
    }

    /** Each from a host of its own. */
    private List<UdpSocket> linkMany(int count, String request, int port) {
        List<UdpSocket> sockets = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            UdpSocket socket = hub.scope()
                    .bindUdp(new Endpoint("127.1." + n / 256 + "." + n % 256, 1), (datagram, from) -> {
                        if (datagram.length() == 14) {
                            answers.add(datagram.slice(10, 13).toLatin1());
                        }
                    });
            socket.send(Bytes.latin1(request), Addresses.parse("" + port));
            world.settle();
            sockets.add(socket);
        }
        return sockets;
    }

    private Script linked(int port) {
        Script script = new Script(world, port, 30001);
        script.send("N0OTH   CA\0");
        return script;
    }

    @Test
    @Limit({"dstar: Links to a reflector", "dstar: A silent link"})
    void aReflectorsLinksAreHandedOverAndGoWhenSilent() {
        DextraComponent first = reflector();
        linkMany(1001, "N0OTH   CA\0", 30001);
        assertEquals(1000, answers.indexOf("NAK"));
        first.stop();
        reflector();
        world.runFor(Duration.ofSeconds(60));
        assertEquals(1000, hub.counter("dextra", "DExtra links"));
        world.runFor(Duration.ofSeconds(3));
        assertEquals(0, hub.counter("dextra", "DExtra links"));
    }

    @Test
    @Limit("dstar: Links in to a gateway")
    void aGatewayTakesAHundredLinks() {
        hill.start(Map.of("acceptLinks", true));
        linkMany(101, "N0OTH   CB\0", hill.dextraPort);
        assertEquals(100, answers.indexOf("NAK"));
    }

    @Test
    @Limit({"dstar: Link requests from one host", "dstar: Links to a reflector"})
    void oneAddressGetsFewLinksAndFewAnswers() {
        reflector();
        Script caller = new Script(world, 1, 30001);
        "ABCDEFHIJKLMNOPQRSTUV".chars().forEach(module -> caller.send("N0OTH   " + (char) module + "A\0"));
        assertEquals(
                "A".repeat(8) + "N".repeat(12),
                caller.take().stream()
                        .map(answer -> answer.slice(10, 11).toLatin1())
                        .collect(Collectors.joining()));
        assertEquals(1, hub.counter("dextra", "link requests over the rate"));
    }

    @Test
    @Limit("dstar: Transmissions at once on a socket")
    void transmissionsAreBoundedForEachSourceAndInAll() {
        reflector();
        List<UdpSocket> sources = linkMany(17, "N0OTH   CA\0", 30001);
        BiConsumer<UdpSocket, Integer> begin = (source, count) -> {
            IntStream.range(0, count)
                    .forEach(id -> source.send(Dsvt.DEXTRA.header(id, TALK), Addresses.parse("30001")));
            world.settle();
        };
        begin.accept(sources.get(0), 65);
        assertEquals(1, hub.counter("dextra", "bad input"));
        sources.subList(1, 16).forEach(source -> begin.accept(source, 64));
        begin.accept(sources.get(16), 1);
        assertEquals(2, hub.counter("dextra", "bad input"));
        world.runFor(Duration.ofSeconds(3));
        begin.accept(sources.get(0), 64);
        assertEquals(2, hub.counter("dextra", "bad input"));
    }

    @Test
    @Limit("dstar: A transmission")
    void aTransmissionIsCutOffAfterTenMinutesEvenAcrossAnUpdate() {
        DextraComponent reflector = reflector();
        Script talker = linked(1);
        Script listener = linked(2);
        talker.send(Dsvt.DEXTRA.header(5, TALK));
        for (int second = 1; second <= 610; second++) {
            world.runFor(Duration.ofSeconds(1));
            listener.send("N0OTH   \0");
            talker.send(Dsvt.DEXTRA.voice(5, Script.frame(second)));
            if (second == 300) {
                reflector.stop();
                reflector = reflector();
            }
        }
        assertEquals(
                600,
                listener.takeVoice().stream().takeWhile(voice -> !voice.last()).count());
    }

    @Test
    @Limit({"dstar: An echo", "dstar: Echoes and data waiting for one repeater"})
    void echoesAreCutAndFewWait() {
        hill.start(Map.of());
        for (int n = 0; n < 17; n++) {
            // Back to back, so that the repeater is never free to play one.
            hill.b.talk(hill.header('B', "Q1ONE", "       E"), n == 0 ? 3001 : 1, frame -> {});
        }
        assertEquals(1, hill.counter("own transmissions dropped"));
        hill.start(Map.of());
        world.runFor(Duration.ofSeconds(63));
        assertEquals(
                3000,
                hill.b.takeVoice().stream().takeWhile(voice -> !voice.last()).count());
    }

    @Test
    @Limit("dstar: Stations last heard")
    void theLastHeardForgetTheOldest() {
        hill.start(Map.of());
        IntStream.rangeClosed(0, 200).forEach(n -> hill.b.talk(hill.header('B', "Q" + n, Calls.CQ), 1, frame -> {}));
        assertEquals(
                List.of(200, "Q1"),
                List.of(hill.heard().size(), hill.heard().get(199).get(1)));
    }

    @Test
    @Limit("dstar: DPRS reports")
    void aStationsPositionIsGatedTwiceAMinuteUnlessItIsTooLong() {
        Answerer igate = hill.node.listen("local:aprs.heard");
        hill.start(Map.of("aprs", true));
        Predicate<Integer> gated = length -> {
            String packet = Calls.pad("Q1ONE>API51,DSTAR*:!4903.50N/07201.75W>", length - "$$CRC0000,".length()) + "\r";
            int id = world.newRandom().nextInt(1, 0x10000);
            hill.b.send(Dsrp.header(id, hill.header('B', "Q1ONE", Calls.CQ)));
            SlowData.ofSerial(Bytes.latin1("$$CRC%04X,%s".formatted(Fcs.of(Bytes.latin1(packet)), packet)))
                    .forEach(voice -> hill.b.send(Dsrp.voice(id, voice)));
            return igate.hasCaller() && igate.accept().receivedLength() > 0;
        };
        assertFalse(gated.test(301));
        assertTrue(gated.test(300));
        world.runFor(Duration.ofSeconds(29));
        assertFalse(gated.test(60));
        world.runFor(Duration.ofSeconds(1));
        assertTrue(gated.test(60));
    }
}

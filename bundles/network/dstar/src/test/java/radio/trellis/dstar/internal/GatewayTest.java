package radio.trellis.dstar.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.dstar.internal.osgi.DextraComponent;
import radio.trellis.dstar.internal.osgi.DstarCheck;
import radio.trellis.dstar.internal.stream.Streams;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Dsrp;
import radio.trellis.dstar.internal.wire.Dsvt;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.SlowData;
import radio.trellis.dstar.internal.wire.Voice;
import radio.trellis.testkit.Checks;
import radio.trellis.testkit.Configs;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;

class GatewayTest {
    private final Simulation world = new Simulation(3);
    private final Hilltop hill = new Hilltop(world, "N0RPT", 20010);
    private final Script other = new Script(world, 1, 30001);
    private final SimulatedNode hub = world.node("N0NOD");

    private DextraComponent reflector(String... blocked) {
        return new DextraComponent(
                hub,
                Configs.of(
                        DextraComponent.Config.class,
                        Map.of("call", "XRF999", "dcsListen", "30051", "dplusListen", "20001", "blocked", blocked)));
    }

    private DextraComponent linked() {
        DextraComponent reflector = reflector();
        hill.start(Map.of("hosts", Hilltop.list("XRF999@30001"), "links", Hilltop.list("B:XRF999 A")));
        other.send("N0OTH   CA\0");
        world.runFor(Duration.ofSeconds(1));
        return reflector;
    }

    private static Header remote(String myCall) {
        return Header.of("XRF999 A", "XRF999 G", Calls.CQ, myCall, "    ");
    }

    @Test
    void localTrafficStaysLocalAndRpt2CrossesTheSite() {
        linked();
        for (String rpt2 : List.of("N0RPT  B", "        ", "N0RPT  C")) {
            assertEquals(List.of(), hill.c.takeVoice());
            hill.b.talk(hill.header('B', "Q1ONE", Calls.CQ).via(rpt2, "N0RPT  B"), 5, frame -> {});
        }
        assertEquals("N0RPT  C", hill.c.headers().get(0).rpt2());
        assertEquals(Script.speech(5), hill.c.takeVoice());
        assertEquals(List.of(), other.takeVoice());
    }

    @Test
    void lateAndRepeatedFramesAreDroppedAndASilentStreamIsEnded() {
        linked();
        hill.b.send(Dsrp.header(9, hill.header('B', "Q1ONE", Calls.CQ)));
        IntStream.of(18, 19, 19, 21, 20, 22).forEach(index -> hill.b.send(Dsrp.voice(9, Script.frame(index))));
        world.runFor(Duration.ofSeconds(3));
        assertEquals(
                List.of(Script.frame(18), Script.frame(19), Script.frame(21), Script.frame(22), Voice.end(2)),
                other.takeVoice());
        assertEquals(2, hill.counter("late or repeated frames"));
    }

    @Test
    void oneTalkerAtATime() {
        linked();
        Script listener = new Script(world, 2, 30001);
        listener.send("N0LIS   BA\0");
        hill.b.talk(hill.header('B', "Q1ONE", Calls.CQ), 10, frame -> {
            other.send(Dsvt.DEXTRA.header(5, remote("Q2TWO   ")));
            other.send(Dsvt.DEXTRA.voice(5, Script.frame(frame)));
        });
        assertEquals(Script.speech(10), listener.takeVoice());
        assertEquals(1, hub.counter("dextra", "talkers held off"));

        hill.c.talk(hill.header('C', "Q3THR", Calls.CQ).via("N0RPT  C", "N0RPT  C"), 10, frame -> {
            hill.b.send(Dsrp.header(6, hill.header('B', "Q1ONE", "/N0RPT C")));
            hill.b.send(Dsrp.voice(6, Script.frame(frame)));
        });
        assertEquals(List.of(), hill.c.takeVoice());
    }

    /** The second talker's header comes just before the first one's closing frame, or just after it. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTalkerHearsNoneOfItsOwnFramesAndTheNextTalkerFromTheStart(boolean overtakes) {
        linked();
        Script next = new Script(world, 2, 30001);
        next.send("N0NXT   BA\0");
        other.send(Dsvt.DEXTRA.header(5, remote("Q2AAA   ")));
        IntStream.range(0, 3).forEach(frame -> other.send(Dsvt.DEXTRA.voice(5, Script.frame(frame))));
        if (overtakes) {
            next.send(Dsvt.DEXTRA.header(5, remote("Q3BBB   ")));
        }
        other.send(Dsvt.DEXTRA.voice(5, Voice.end(3)));
        if (!overtakes) {
            next.send(Dsvt.DEXTRA.header(5, remote("Q3BBB   ")));
        }
        Script.speech(30).forEach(voice -> next.send(Dsvt.DEXTRA.voice(5, voice)));

        assertEquals(
                List.of("Q3BBB   "),
                other.headers().stream().map(Header::myCall).toList());
        assertEquals(Script.speech(30), other.takeVoice());
        assertEquals(Script.speech(3), next.takeVoice());
        assertEquals(
                Stream.concat(Script.speech(3).stream(), Script.speech(30).stream())
                        .toList(),
                hill.b.takeVoice(),
                "though both had one id");
    }

    @Test
    void aRadioCutsOffTheNetworkWhoseListenersAreToldSo() {
        hill.start(Map.of("acceptLinks", true));
        Script talker = new Script(world, 2, hill.dextraPort);
        Script listener = new Script(world, 3, hill.dextraPort);
        talker.send("N0TLK   CB\0");
        listener.send("N0LIS   CB\0");
        talker.send(Dsvt.DEXTRA.header(5, remote("Q2TWO   ").via("N0RPT  B", "N0TLK  C")));
        talker.send(Dsvt.DEXTRA.voice(5, Script.frame(0)));
        hill.b.talk(
                hill.header('B', "Q1ONE", Calls.CQ),
                5,
                frame -> talker.send(Dsvt.DEXTRA.voice(5, Script.frame(frame + 1))));

        assertEquals(
                Stream.concat(Script.speech(1).stream(), Script.speech(5).stream())
                        .toList(),
                listener.takeVoice());
        assertFalse(hill.heard().toString().contains("127.0.0.1"), "the last heard are public");
    }

    @Test
    void aBlockedRadioCanNeitherTalkNorUnlink() {
        linked();
        hill.start(Map.of("blocked", Hilltop.list("Q8BAD")));
        hill.talk("Q8BAD", Calls.CQ);
        hill.talk("Q8BAD", "       U");
        assertEquals(List.of(), other.takeVoice());
        assertEquals("Linked to XRF999 A", hill.b.status());
        hill.talk("Q1ONE", "       U");
        assertEquals("Not linked", hill.b.status());
    }

    @Test
    void onlyAllowedAddressesLinkInToAGateway() {
        hill.start(
                Map.of("acceptLinks", true, "allow", Hilltop.list("192.0.2.0/25"), "blocked", Hilltop.list("N0BAD")));
        Map.of(
                        "127.0.0.1 N0OTH",
                        "ACK",
                        "192.0.2.127 N0OTH",
                        "ACK",
                        "192.0.2.128 N0OTH",
                        "NAK",
                        "192.0.2.1 N0BAD",
                        "NAK")
                .forEach((who, answer) -> {
                    String[] words = who.split(" ", 2);
                    Script caller = new Script(world, new Endpoint(words[0], 2), hill.dextraPort);
                    caller.send(words[1] + "   CB\0");
                    assertEquals(List.of(Bytes.latin1(words[1] + "   CB" + answer + "\0")), caller.take(), who);
                });
    }

    @Test
    void dcsAndDplusRefuseABlockedCallAndIgnoreWhoeverIsNotLinked() {
        linked().stop();
        reflector("Q8BAD");
        Script dcs = new Script(world, 2, 30051);
        dcs.send("Q8BAD   BA\0" + " ".repeat(508));
        assertEquals(List.of(Bytes.latin1("Q8BAD   BANAK\0")), dcs.take());
        Script dongle = new Script(world, 3, 20001);
        dongle.send(Bytes.hex("1cc00400").concat(Bytes.latin1("Q8BAD" + "\0".repeat(11) + "DV019999")));
        assertTrue(dongle.take().get(0).toLatin1().endsWith("BUSY"));
        dongle.send(Bytes.hex("3a80").concat(Dsvt.DEXTRA.header(5, remote("Q4DNG   "))));
        assertEquals(List.of(), other.pieces());
    }

    @Test
    void linksAndTheTransmissionOutliveUpdatesOfBothEnds() {
        AtomicReference<DextraComponent> reflector = new AtomicReference<>(linked());
        hill.b.talk(hill.header('B', "Q1ONE", Calls.CQ), 60, frame -> {
            if (frame % 20 == 5) {
                hill.start(Map.of());
                Objects.requireNonNull(reflector.get()).stop();
                reflector.set(reflector());
            }
        });
        assertEquals(Script.speech(60), other.takeVoice());
        world.runFor(Duration.ofMinutes(5));
        assertTrue(hill.links().contains("linked out"));
        assertEquals("Linked to XRF999 A", hill.b.status());
        assertEquals(1, hub.counter("dextra", "DExtra links"), "the script, which sends no keep-alives, has timed out");
    }

    @Test
    void aLostLinkIsMadeAgainAndItsStateAnnounced() {
        linked().running().finish();
        world.runFor(Duration.ofSeconds(70));
        assertEquals("Linking to XRF999 A", hill.b.status());
        reflector();
        world.runFor(Duration.ofSeconds(70));
        hill.talk("Q1ONE", "       I");
        world.runFor(Duration.ofSeconds(5));
        assertEquals(SlowData.ofText("Linked to XRF999 A"), hill.b.takeVoice());
        hill.talk("Q1ONE", "XRF999ZL");
        assertEquals("Refused by XRF999 Z", hill.b.status());
    }

    @Test
    void aRadioCanUnlinkWhileTheRepeaterIsBusy() {
        linked();
        byte[] busy = Dsrp.header(9, hill.header('B', "Q1ONE", "       U")).toArray();
        busy[4] = 0x22;
        hill.b.send(Bytes.copyOf(busy));
        assertEquals("Not linked", hill.b.status());
    }

    @Test
    void aDongleTalksToDcsAndDextra() {
        linked();
        Script dcs = new Script(world, 2, 30051);
        dcs.send("N0DCS   BA\0" + " ".repeat(508));
        Script dongle = new Script(world, 3, 20001);
        dongle.send(Bytes.hex("1cc00400").concat(Bytes.latin1("Q4DNG" + "\0".repeat(11) + "DV019999")));
        dongle.send(Bytes.hex("3a80")
                .concat(Dsvt.DEXTRA.header(0x1234, remote("Q4DNG   ").via("REF999 A", "Q4DNG  D"))));
        dongle.send(Bytes.hex("1d80").concat(Dsvt.DEXTRA.voice(0x1234, Script.frame(0))));
        assertEquals(List.of(Script.frame(0)), hill.b.takeVoice());
        assertEquals(
                "0001\0\0\0DCS999 AQ4DNG  DCQCQCQ  Q4DNG       \u00124\0voice 0     \0\0\0\1\0!" + "\0".repeat(36),
                dcs.take().get(1).toLatin1());
    }

    @Test
    void blockedCallsStrangersAndFloodsOfRequestsAreRefused() {
        linked().stop();
        reflector("N0OTH", "Q8BAD");
        assertEquals(1, hub.counter("dextra", "DExtra links"));
        other.take();
        other.send("N0OTH   CA\0");
        assertEquals(List.of(Bytes.latin1("N0OTH   CANAK\0")), other.take());
        other.send(Dsvt.DEXTRA.header(5, remote("Q2TWO   ")));
        assertEquals(1, hub.counter("dextra", Streams.STRANGERS));
        assertEquals(List.of(), hill.b.pieces());
        hill.talk("Q8BAD", Calls.CQ);
        assertEquals(1, hub.counter("dextra", "transmissions blocked"));

        world.runFor(Duration.ofSeconds(30));
        IntStream.range(0, 50).forEach(request -> other.send("N0NEW   CA\0"));
        assertEquals(20, other.take().size());

        Script caller = new Script(world, 4, hill.dextraPort);
        caller.send("N0NEW   CB\0");
        assertEquals(List.of(Bytes.latin1("N0NEW   CBNAK\0")), caller.take(), "links in are off until switched on");
        new Script(world, 5, 20010).send(Dsrp.header(9, hill.header('B', "Q1ONE", "       U")));
        assertEquals(1, hill.counter(Streams.STRANGERS));
    }

    @Test
    void damagedDatagramsFaultNothing() throws IOException {
        linked();
        Random random = new Random(1);
        List<Script> senders = List.of(hill.b, other, new Script(world, 2, 30051), new Script(world, 3, 20001));
        for (Capture.Datagram datagram : Capture.load("dcs-dplus").datagrams()) {
            for (Script sender : senders) {
                byte[] bytes = datagram.bytes().toArray();
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
                sender.send(Bytes.copyOf(bytes));
                sender.send(datagram.bytes().slice(0, random.nextInt(bytes.length)));
            }
        }
        world.runFor(Duration.ofSeconds(30));
        other.send("N0OTH   CA\0");
        other.take();
        hill.talk("Q1ONE", "XRF999AL");
        hill.talk("Q1ONE", Calls.CQ);
        assertEquals(Script.speech(30), other.takeVoice());
    }

    @Test
    void mistakesInASectionAreNamed() {
        String gateway = "[dstar-gateway]\ncall = N0RPT\nrepeaters = b@127.0.0.1:20011\n";
        assertEquals(
                List.of(), Checks.problems(new DstarCheck(), gateway + "hosts = xrf999@30001\nlinks = b:xrf999 a"));
        assertEquals(
                List.of(
                        "links: module D is not in repeaters",
                        "drats: module C is not in repeaters",
                        "reflector: give the ticket too, which dstar:enrol prints at the reflector"),
                Checks.problems(new DstarCheck(), gateway + "links = D:XRF999 A\ndrats = C\nreflector = 30100"));
        assertEquals(
                List.of("modules: 'G' is not a module: one letter, other than G"),
                Checks.problems(new DstarCheck(), "[dextra]\ncall = XRF999\nmodules = A, G"));
    }
}

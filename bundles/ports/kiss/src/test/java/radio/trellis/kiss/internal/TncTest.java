package radio.trellis.kiss.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.kiss.internal.Frames.packets;
import static radio.trellis.kiss.internal.Frames.ui;
import static radio.trellis.kiss.internal.Frames.wire;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import radio.trellis.api.admin.Supervisor;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.Port;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Arrivals;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class TncTest {
    private static final String ADDRESS = "tcp:127.0.0.1:8001";
    private static final Channel RADIO = Channel.halfDuplex(1200, Duration.ofMillis(300));
    private static final KissSettings VHF = KissSettings.defaults("vhf", Address.parse(ADDRESS));
    private static final KissSettings UHF =
            KissSettings.defaults("uhf", Address.parse(ADDRESS)).withChannel(1);
    private static final Bytes PARAMETERS = Bytes.hex("c0011ec0 c00500c0");

    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");
    private final SimulatedNode hardware = world.node("N0TNC");
    private final Answerer socket = hardware.listen(ADDRESS);
    private final Port vhf = node.definePort("vhf", "N0NOD", RADIO);
    private final Port uhf = node.definePort("uhf", "N0NOD-2", RADIO);
    private final Arrivals arrivals = new Arrivals(world, node);
    private final Tncs tncs = new Tncs(node.asPlugin("kiss"));

    @Test
    void portsShareATncAndComeAndGoWithoutDisturbingEachOther() {
        Terminal tnc = connect(VHF);
        Bytes split = wire(0x00, ui("split"));
        tnc.send(split.slice(0, 9));
        world.settle();

        tncs.put(UHF);
        tnc.send(split.slice(9).concat(wire(0x10, ui("second"))));
        assertEquals(List.of(ui("split")), arrivals.take(vhf));
        assertEquals(List.of(ui("second")), arrivals.take(uhf));
        assertEquals(Bytes.hex("c0111ec0 c01500c0"), tnc.drain());
        uhf.transmit(ui("out"));
        world.settle();
        assertEquals(wire(0x10, ui("out")), tnc.drain());

        tncs.remove("uhf");
        node.supervisor().releaseAbandoned();
        tnc.send(wire(0x10, ui("nobody's")).concat(wire(0x00, ui("still"))));
        assertEquals(List.of(ui("still")), arrivals.take(vhf));
        assertEquals(List.of(true, false), List.of(vhf.state().up(), uhf.state().up()));
        assertFalse(socket.hasCaller());
    }

    @Test
    void parametersGoOutOnConnectOnChangeAndFromTimeToTime() {
        tncs.put(VHF);
        Terminal tnc = socket.accept();
        assertEquals(PARAMETERS, tnc.drain());

        node.definePort("vhf", "N0NOD", new Channel(1200, Duration.ofMillis(451), true));
        world.settle();
        assertEquals(Bytes.hex("c0012ec0 c00501c0"), tnc.drain());

        tncs.put(with(
                0,
                new ChannelAccess(
                        true,
                        Optional.of(192),
                        Optional.of(Duration.ofMillis(100)),
                        Optional.of(Duration.ofMillis(20))),
                Checksum.BPQ,
                Startup.NONE));
        Bytes all = Bytes.hex("c0012ec0 c002dbdcc0 c0030ac0 c00402c0 c00501c0");
        world.settle();
        assertEquals(all, tnc.drain());
        world.runFor(Tnc.REFRESH);
        assertEquals(all, tnc.drain());
    }

    @Test
    void aWireOrTheSysopCanLeaveTheTncsTimingAlone() {
        node.definePort("uhf", "N0NOD", Channel.WIRE);
        tncs.put(with(
                0,
                new ChannelAccess(false, Optional.of(63), Optional.empty(), Optional.empty()),
                Checksum.NONE,
                Startup.NONE));
        tncs.put(UHF);
        Terminal tnc = socket.accept();
        world.runFor(Duration.ofHours(1));
        assertEquals(Bytes.EMPTY, tnc.received());
    }

    @Test
    void aModemThatGoesAwayIsShownDownAndComesBackUnaided() {
        Terminal tnc = connect(VHF);
        tnc.send(wire(0x00, ui("cut")).slice(0, 18));
        socket.close();
        tnc.close();
        world.runFor(Duration.ofSeconds(30));
        assertEquals("down: 127.0.0.1:8001: connection refused", vhf.state().toString());
        assertEquals(1, vhf.counters().badInput());

        Answerer again = hardware.listen(ADDRESS);
        world.runUntil(Duration.ofSeconds(10), () -> vhf.state().up());
        Terminal back = again.accept();
        assertEquals(PARAMETERS, back.drain());
        back.send(wire(0x00, ui("back")));
        assertEquals(List.of(ui("back")), arrivals.take(vhf));
    }

    @Test
    void anUnpluggedTncIsNamedAndOpenedWhenItIsPluggedIn() {
        tncs.put(KissSettings.defaults("vhf", Address.parse("serial:/dev/ttyUSB0?speed=57600")));
        world.runFor(Duration.ofMinutes(10));
        assertEquals(
                List.of("vhf", "/dev/ttyUSB0", "0", "checksum none", "/dev/ttyUSB0: device not found"),
                tncs.table().rows().get(0));
        hardware.listen("serial:/dev/ttyUSB0").accept();
        assertEquals("up: connected to /dev/ttyUSB0", vhf.state().toString());
    }

    @Test
    void withAckModeAFrameHasLeftWhenTheTncSaysSoEvenAcrossAnUpgrade() {
        Terminal tnc = connect(VHF.withAckMode());
        List<Boolean> finished = new ArrayList<>();
        node.scope().ports().transmit(vhf, ui("timed"), finished::add);
        world.runFor(Duration.ofSeconds(20));
        Bytes packet = packets(tnc.drain()).get(0);
        assertEquals(0x0C, packet.at(0));
        assertEquals(ui("timed"), packet.slice(3));
        assertEquals(List.of(), finished);

        tncs.put(VHF.withAckMode());
        tnc.send(Kiss.encode(packet.slice(0, 3)));
        world.settle();
        assertEquals(List.of(true), finished);
    }

    @Test
    void smackStartsPlainAndSwitchesOnTheFirstGoodFrame() {
        KissSettings smack = with(0, ChannelAccess.DEFAULT, Checksum.SMACK, Startup.NONE);
        tncs.put(smack);
        Terminal tnc = socket.accept();
        vhf.transmit(ui("plain"));
        world.settle();
        assertEquals(Bytes.hex("c0800061dbdcc0").concat(PARAMETERS).concat(wire(0, ui("plain"))), tnc.drain());

        Bytes checked = Checksum.SMACK.add(Kiss.data(0, ui("checked")));
        tnc.send(Kiss.encode(checked.concat(Bytes.of(1)))
                .concat(Kiss.encode(checked))
                .concat(wire(0, ui("plain"))));
        assertEquals(List.of(ui("checked"), ui("plain")), arrivals.take(vhf));
        assertEquals(1, vhf.counters().badInput());

        tncs.put(smack);
        vhf.transmit(ui("checked"));
        world.settle();
        assertEquals(Kiss.encode(checked), tnc.drain());
    }

    @Test
    void theBpqChecksumIsAddedAndRequired() {
        Terminal tnc = connect(with(0, ChannelAccess.DEFAULT, Checksum.BPQ, Startup.NONE));
        vhf.transmit(ui("sum"));
        world.settle();
        Bytes sent = tnc.drain();
        assertEquals(ui("sum").length() + 2, packets(sent).get(0).length());
        tnc.send(wire(0, ui("bare")).concat(sent));
        assertEquals(List.of(ui("sum")), arrivals.take(vhf));
        assertEquals(1, vhf.counters().badInput());
    }

    @Test
    void aTncIsTalkedIntoKissOnceAndAgainIfItFallsBackToItsPrompt() {
        KissSettings settings = with(
                0, ChannelAccess.DEFAULT, Checksum.NONE, Startup.of("TNC2", List.of("\\x1bTN 2\\x2c0", "wait 2s")));
        tncs.put(settings);
        Terminal tnc = socket.accept();
        tnc.send(Bytes.latin1("cmd:").concat(Bytes.of(0xC0, 0, 1, 2)));
        assertEquals("\r\u001bTN 2,0\r", tnc.expect("2,0\r"));
        assertEquals("down: putting the TNC into KISS mode", vhf.state().toString());

        tncs.put(settings);
        world.runUntil(() -> vhf.state().up());
        assertEquals(Duration.ofSeconds(8).toNanos(), world.now());
        assertEquals(Bytes.latin1("KISS ON\rRESTART\r").concat(PARAMETERS), tnc.drain());
        tnc.send(wire(0, ui("first")));
        assertEquals(List.of(ui("first")), arrivals.take(vhf));
        assertEquals(0, vhf.counters().badInput());

        tnc.send("Some TNC 1.0\r\ncmd:");
        tnc.expect("KISS ON\r");
        world.runUntil(() -> vhf.state().up());
    }

    @Test
    void aD700NeverSeesTheLetterC() {
        Terminal tnc = connect(with(0, ChannelAccess.DEFAULT, Checksum.NONE, Startup.of("tm-d700", List.of())));
        vhf.transmit(ui("TC 0"));
        world.settle();
        assertTrue(tnc.drain().toHex().endsWith("54db432030c0"));
    }

    @Test
    void unknownCommandsAreSkippedAndCutOrEndlessFramesCounted() {
        Terminal tnc = connect(VHF);
        tnc.send(wire(0x07, Bytes.latin1("STATS 1")).concat(wire(0xFF, Bytes.EMPTY)));
        tnc.send(Bytes.copyOf(new byte[1_000_000]));
        tnc.send(wire(0, ui("never finished")).slice(0, 22));
        world.runFor(Tnc.STALL);
        tnc.send(wire(0, ui("good")));
        assertEquals(List.of(ui("good")), arrivals.take(vhf));
        assertEquals(2, vhf.counters().badInput());
        assertEquals(2, node.counter("kiss 127.0.0.1:8001", "frames skipped"));
    }

    @Test
    void aSmallTncIsNeverOverfilled() {
        Terminal tnc = connect(with(600, ChannelAccess.DEFAULT, Checksum.NONE, Startup.NONE));
        IntStream.range(0, 5).forEach(i -> vhf.transmit(ui("x".repeat(256))));
        world.settle();
        assertEquals(2, packets(tnc.drain()).size());
        world.runFor(Duration.ofSeconds(10));
        assertEquals(3, packets(tnc.drain()).size());
    }

    @Test
    void framesWaitForATncThatIsNotReading() {
        node.definePort("vhf", "N0NOD", Channel.WIRE);
        Terminal tnc = connect(VHF);
        tnc.connection().pause();
        List<Bytes> frames =
                IntStream.range(0, 3000).mapToObj(i -> ui(i + "x".repeat(200))).toList();
        frames.forEach(vhf::transmit);
        world.settle();
        tncs.put(VHF);
        world.settle();
        assertTrue(vhf.queued() > 2800);

        tnc.connection().resume();
        world.settle();
        assertEquals(
                frames,
                packets(tnc.drain()).stream().map(packet -> packet.slice(1)).toList());
    }

    @Property(seed = "4", tries = 20)
    void anUpgradeInAnyOrderLosesNothing(@ForAll long seed) {
        Random random = new Random(seed);
        Simulation own = new Simulation(seed);
        SimulatedNode upgraded = own.node("N0NOD");
        Answerer listener = own.node("N0TNC").listen(ADDRESS);
        List<Port> ports =
                List.of(upgraded.definePort("vhf", "N0NOD", RADIO), upgraded.definePort("uhf", "N0NOD", RADIO));
        Arrivals heard = new Arrivals(own, upgraded);
        Tncs plugin = new Tncs(upgraded.asPlugin("kiss"));
        List<KissSettings> order = new ArrayList<>(List.of(VHF, UHF));
        order.forEach(plugin::put);
        Terminal tnc = listener.accept();
        tnc.drain();
        Bytes stream = wire(0x00, ui("one")).concat(wire(0x10, ui("two")));
        int cut = random.nextInt(stream.length());
        tnc.send(stream.slice(0, cut));
        own.settle();

        Supervisor.Replacement replacement = upgraded.supervisor().replace("kiss");
        tnc.send(stream.slice(cut));
        ports.get(1).transmit(ui("out"));
        Collections.shuffle(order, random);
        for (KissSettings settings : order) {
            plugin.remove(settings.port());
            own.settle();
        }
        Collections.shuffle(order, random);
        for (KissSettings settings : order) {
            plugin.put(settings);
            own.settle();
        }
        replacement.commit();

        assertEquals(List.of(ui("one")), heard.take(ports.get(0)));
        assertEquals(List.of(ui("two")), heard.take(ports.get(1)));
        assertEquals(wire(0x10, ui("out")), tnc.drain());
        assertFalse(listener.hasCaller());
    }

    private Terminal connect(KissSettings settings) {
        tncs.put(settings);
        Terminal tnc = socket.accept();
        world.runUntil(() -> vhf.state().up());
        tnc.drain();
        return tnc;
    }

    private static KissSettings with(int buffer, ChannelAccess access, Checksum checksum, Startup startup) {
        return new KissSettings("vhf", VHF.address(), 0, false, buffer, access, checksum, startup);
    }

    @Test
    void aModemThatKeepsHangingUpIsRedialledLessAndLessOften() {
        tncs.put(VHF);
        List<Long> waits = new ArrayList<>();

        for (int i = 0; i < 9; i++) {
            long before = world.now();
            socket.accept().close();
            waits.add(Duration.ofNanos(world.now() - before).toMillis());
        }

        assertEquals(List.of(0L, 250L, 500L, 1000L, 2000L, 4000L, 8000L, 10_000L, 10_000L), waits);
    }

    @Test
    void aTncThatRestartsBeforeItsFirstFrameOrChattersAtItsPromptIsTalkedBack() {
        Terminal tnc = connect(with(0, ChannelAccess.DEFAULT, Checksum.NONE, Startup.of("tnc2", List.of())));

        for (String text : List.of("Some TNC 1.0\r\ncmd:", "\u00c0cmd:" + "Q2USR>CQ:monitored\r\n".repeat(300))) {
            tnc.send(text);
            tnc.expect("KISS ON\r");
            world.runUntil(() -> vhf.state().up());
        }

        tnc.send(wire(0, ui("cmd: is only text in a frame")));
        world.runFor(Duration.ofMinutes(1));
        assertEquals(Bytes.latin1("RESTART\r").concat(PARAMETERS), tnc.drain());
    }
}

package radio.trellis.digipeater.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Circuit;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.ax25.internal.LinkSettings;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class SmartDigipeatingTest {
    private final Chain chain = new Chain(1, true, 9600, 1200);
    private final Simulation world = chain.world;
    private final List<RadioChannel.Sent> west = chain.hops.get(0).record();
    private final List<RadioChannel.Sent> east = chain.hops.get(1).record();

    @Test
    void bothStationsSeeAnOrdinaryDigipeaterButNoFrameIsRepeated() {
        Terminal user = chain.call().awaitOpen();
        Terminal bbs = chain.bbs.accept();
        assertEquals("ax25:west/N0USR?via=N1DIG-1", bbs.connection().peer().toString());
        user.send("hello\r");
        bbs.expect("hello\r");
        bbs.send("welcome\r");
        user.expect("welcome\r");
        assertEquals(List.of("east/N0BBS", "connected"), List.of(row().get(1).replace("ax25:", ""), row().get(2)));
        user.close();
        assertEquals(CloseReason.Kind.NORMAL, bbs.awaitClose().kind());

        assertEquals(Set.of("N0USR>N0BBS,N1DIG-2", "N0BBS>N0USR,N1DIG-2*"), headers(west));
        assertEquals(Set.of("N0USR>N0BBS,N1DIG-1*", "N0BBS>N0USR,N1DIG-1"), headers(east));
        assertEquals(0, counter("frames repeated"));
        awaitNoRelay();
    }

    @Test
    void theCallerIsAnsweredOnlyAfterTheDestinationHas() {
        chain.call().awaitOpen();
        assertTrue(first(west, FrameType.UA).orElseThrow().end()
                > first(east, FrameType.UA).orElseThrow().end());
    }

    @Test
    void aRefusalIsPassedBackAsDm() {
        chain.bbs.close();
        chain.nodes
                .get(2)
                .scope()
                .ports()
                .subscribe(packet -> packet.frame()
                        .ifPresent(call -> packet.port()
                                .transmit(Frame.response(
                                        call.source(),
                                        call.destination(),
                                        Hop.unused(call.returnPath()),
                                        Bytes.of(0x1F)))));
        assertEquals(CloseReason.Kind.REFUSED, chain.call().awaitClose().kind());
        assertEquals(Optional.empty(), first(west, FrameType.UA));
        awaitNoRelay();
    }

    @Test
    void anAbsentDestinationIsSilence() {
        chain.bbs.close();
        assertEquals(CloseReason.Kind.TIMED_OUT, chain.call().awaitClose().kind());
        awaitNoRelay();
        assertEquals(Set.of("N0USR>N0BBS,N1DIG-2"), headers(west));
    }

    @Test
    void aCallerWhoGivesUpEndsTheOnwardCall() {
        chain.bbs.close();
        Terminal user = chain.call();
        world.runUntil(() -> !east.isEmpty());
        user.close();
        world.runFor(Duration.ofSeconds(5));
        assertEquals(0, counter("smart connections"));
    }

    @Test
    void whatIsQueuedWhenTheCallerLeavesIsStillDelivered() {
        Terminal user = chain.call();
        Bytes data = Chain.random(1, 20_000);
        user.send(data);
        user.close();
        user.awaitClose();
        Terminal bbs = chain.bbs.accept();
        assertTrue(bbs.receivedLength() < data.length() / 2);
        bbs.awaitClose();
        assertEquals(data, bbs.received());
        awaitNoRelay();
    }

    @Test
    void aGreetingFromAStationThatHangsUpAtOnceArrives() {
        Terminal user = chain.call();
        Terminal bbs = chain.bbs.accept();
        bbs.send("closed today\r");
        bbs.close();
        user.expect("closed today\r");
        user.awaitClose();
        awaitNoRelay();
    }

    @Test
    void everyPidAndItsBoundariesAreKept() {
        List<Message> sent = List.of(
                new Message(Pid.NETROM, Chain.random(1, 30)),
                Message.text("text"),
                new Message(Pid.IP, Chain.random(2, 1500)),
                new Message(Pid.ROSE, Chain.random(3, 5)));
        sent.forEach(chain.call().awaitOpen()::send);
        Terminal bbs = chain.bbs.accept();
        bbs.read(1539);
        assertEquals(sent, bbs.messages());
    }

    @Test
    void aDestinationThatStopsReadingHoldsTheCallerOff() {
        Terminal user = chain.call().awaitOpen();
        Terminal bbs = chain.bbs.accept();
        bbs.connection().pause();
        Bytes data = Chain.random(1, 200_000);
        user.send(data);
        world.runFor(Duration.ofMinutes(30));
        assertFalse(user.connection().isWritable());
        assertTrue(first(west, FrameType.RNR).isPresent());
        bbs.connection().resume();
        assertEquals(data, bbs.read(data.length()));
    }

    @Test
    void uiFramesPassPlainlyDuringAConnection() {
        chain.call().awaitOpen();
        world.runFor(Duration.ofSeconds(10));
        ScriptedStation listener = chain.hops.get(1).station();
        chain.hops.get(0).station().sendUi("N0USR>N0BBS,N1DIG-2:unproto");
        assertEquals(
                "N0USR>N0BBS,N1DIG-1*:unproto", Tnc2.format(listener.next()).toLatin1());
    }

    @Test
    void aCallerLimitedToVersion20IsRefusedSabmeAndKeepsItsOnwardLink() {
        Ax25Settings old = Ax25Settings.of(LinkSettings.DEFAULTS.with(Map.of("v20Peers", new String[] {"N0USR"})));
        chain.restartAx25(chain.digi(), old, Duration.ZERO);
        Terminal user = chain.call();
        chain.bbs.accept().send("greeting\r");
        user.expect("greeting\r");
        assertTrue(first(west, FrameType.DM).isPresent());
        assertEquals(1, counter("smart calls connected"));
    }

    @Test
    void atModulo8AFrameWithItsPathStaysWithinWhatLinBpqReceivesIntact() {
        Ax25Settings old = Ax25Settings.of(LinkSettings.DEFAULTS.with(Map.of("v22", false)));
        chain.restartAx25(chain.nodes.get(2), old, Duration.ZERO);
        chain.call().send(Chain.random(1, 20_000));
        chain.bbs.accept().read(20_000);
        assertEquals(
                272, east.stream().mapToInt(sent -> sent.bytes().length()).max().orElseThrow());
    }

    @Test
    void negotiationBeforeACallIsWithTheDigipeater() {
        ScriptedStation caller = chain.hops.get(0).station();
        List<Hop> path = Hop.unused(List.of(Callsign.parse("N1DIG-2")));
        caller.send(Frame.command(
                Callsign.parse("N0BBS"), Callsign.parse("N0BPQ"), path, Bytes.hex("bf 8280 0003 080107")));
        Frame answer = caller.next();
        assertEquals("N0BBS>N0BPQ,N1DIG-2*", answer.header());
        assertEquals(FrameType.XID, FrameType.of(answer.body().at(0)));
        assertEquals(List.of(), east);
    }

    @Test
    void aDestinationThatNetromKnowsIsTunnelledAndAnotherIsCalledDirectly() {
        List<Circuit> tunnels = new ArrayList<>();
        chain.digi().scope().switchboard().provide("netrom", circuit -> {
            if (circuit.peer().target().equals("N0FAR")) {
                tunnels.add(circuit);
                circuit.handleWith(circuit::send);
                circuit.established(circuit.local(), circuit.peer());
            } else {
                circuit.close(CloseReason.unreachable("no such node"));
            }
        });
        Terminal user = chain.nodes.get(0).dial("ax25:east/N0FAR?via=N1DIG-2");
        user.send("echo\r");
        user.expect("echo\r");
        assertEquals("call:N0USR", tunnels.get(0).local().toString());
        assertEquals(List.of(), east);
        chain.call().awaitOpen();
        assertEquals(1, counter("smart calls connected"));

        user.send(new Message(0xCF, Bytes.of(1)));
        user.awaitClose();
        assertEquals("echo\r", user.received().toLatin1());
    }

    @Property(seed = "1", tries = 30)
    void nobodyNoticesUpdatesOfEitherBundleAtAnyMoment(@ForAll long seed) {
        Chain lossy = new Chain(seed, true, 9600, 1200);
        lossy.hops.forEach(hop -> hop.loss(0.05));
        RandomGenerator random = lossy.world.newRandom();
        Bytes data = Chain.random(seed, 30_000);
        Terminal user = lossy.call();
        user.send(data);
        user.close();
        for (int i = 0; i < 80; i++) {
            Duration gap = Duration.ofMillis(random.nextInt(300));
            if (random.nextBoolean()) {
                lossy.restartDigipeater(lossy.digi(), gap);
            } else {
                lossy.restartAx25(lossy.digi(), Ax25Settings.defaults(), gap);
            }
            lossy.world.runFor(Duration.ofMillis(random.nextInt(1 + 100 * i)));
        }
        Terminal bbs = lossy.bbs.accept();
        assertEquals(CloseReason.Kind.NORMAL, bbs.awaitClose().kind());
        assertEquals(data, bbs.received());
        lossy.world.runUntil(() -> lossy.digi().counter("digipeater", "smart connections") == 0);
        assertFalse(lossy.bbs.hasCaller());
    }

    private List<String> row() {
        return chain.connections().rows().get(0);
    }

    private long counter(String name) {
        return chain.digi().counter("digipeater", name);
    }

    private void awaitNoRelay() {
        world.runUntil(() -> counter("smart connections") == 0);
        assertEquals(List.of(), chain.digi().supervisor().connections());
    }

    private static Set<String> headers(List<RadioChannel.Sent> air) {
        return air.stream().map(sent -> sent.frame().header()).collect(Collectors.toSet());
    }

    private static Optional<RadioChannel.Sent> first(List<RadioChannel.Sent> air, FrameType type) {
        return air.stream()
                .filter(sent -> FrameType.of(sent.frame().body().at(0)) == type)
                .findFirst();
    }
}
